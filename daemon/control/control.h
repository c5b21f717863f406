/* The control socket: bytes in, commands out. The protocol is in docs/control.md. */
#ifndef FLIPBOOK_CONTROL_CONTROL_H
#define FLIPBOOK_CONTROL_CONTROL_H

#include <event2/event.h>

#include "common/command.h"
#include "common/error.h"
#include "common/json.h"
#include "daemon/control/access.h"

struct control;
struct request;

/* An output, as Appendix G describes one. */
struct capability {
	int width, height, bits;
};

struct control_options {
	const char *path;
	int listen_fd; /* from socket activation, or -1 to bind `path` */
	gid_t group;   /* or NO_GROUP */
	/* Gets requests that fit their row in the table of commands. `watch` never comes here. */
	void (*dispatch)(void *data, struct request *request);
	size_t (*capabilities)(void *data, struct capability *outputs, size_t room);
	void *data;
};

struct control *control_create(struct event_base *base, const struct control_options *options,
			       struct error *error);

/* Sends what replies it can without waiting. Every request must have been answered. */
void control_destroy(struct control *control);

/* Listens at `path` too. control_finish_move() then closes one of the two sockets. Clients stay. */
bool control_prepare_move(struct control *control, const char *path, struct error *error);

/* Does nothing if no move is prepared. */
void control_finish_move(struct control *control, bool keep_new);

/* Lets the members of another group in, or with NO_GROUP of none. */
void control_set_group(struct control *control, gid_t group);

/* Whether any client is in `watch`. */
bool control_is_watched(const struct control *control);

/* Sends a line to every client in `watch`. Owns `event`. */
void control_broadcast(struct control *control, cJSON *event);

const struct invocation *request_invocation(const struct request *request);

/* Whether the peer is root or the daemon's own user. */
bool request_is_privileged(const struct request *request);

/* The next descriptor that came with the request, now the caller's; -1 if there is none. */
int request_take_fd(struct request *request);

/* Calls `abandoned` if the client goes before the answer. The request must still be answered. */
void request_on_abandon(struct request *request, void (*abandoned)(void *data), void *data);

/*
 * Each request gets exactly one answer, at once or later, and lives until then even if its client
 * has gone. Answering frees it, and never dispatches another request before it returns.
 */
void request_succeed(struct request *request);
void request_fail(struct request *request, const char *format, ...) PRINTF_LIKE(2);
/* Adds "ok":true to `fields`, which it owns. NULL is answered as a lack of memory. */
void request_reply(struct request *request, cJSON *fields);
/* As above, with a descriptor, which it owns. */
void request_reply_fd(struct request *request, cJSON *fields, int fd);
/* Replies with "answer", and wipes every copy that it makes. */
void request_reply_secret(struct request *request, const char *secret);

#endif
