/* What the socket, its clients and their requests know of each other. */
#ifndef FLIPBOOK_CONTROL_PRIVATE_H
#define FLIPBOOK_CONTROL_PRIVATE_H

#include "common/clock.h"
#include "common/message.h"
#include "daemon/base/job.h"
#include "daemon/base/list.h"
#include "daemon/control/access.h"
#include "daemon/control/control.h"
#include "daemon/control/reader.h"

/* How long a client may leave a reply unread, or sit idle while another needs its place. */
#define PATIENCE (5 * SECOND)

#define NOT_ADMITTED                                                                               \
	"permission denied: the socket is for root, the daemon's user and [control] group"

struct control {
	struct event_base *base;
	struct jobs *jobs;
	void (*dispatch)(void *data, struct request *request);
	size_t (*capabilities)(void *data, struct capability *outputs, size_t room);
	void *data;

	struct listener *listener, *new_listener;
	gid_t group;

	/*
	 * The clients have an epoll set of their own. libevent cannot tell one that has gone from
	 * one that has only finished sending, and would serve them all before any timer.
	 */
	int epoll;
	struct event *ready;
	struct list clients; /* of struct client */
	size_t client_count;
};

/* In each state, what is left of the last reply is sent before anything more is read. */
enum client_state {
	CLIENT_READING,
	CLIENT_WAITING, /* for the answer to its request */
	CLIENT_WATCHING,
	CLIENT_CLOSING, /* its input is discarded, so that it can still read the error */
};

struct client {
	struct list link;
	struct control *control;
	int fd;
	enum access access;
	enum client_state state;
	uint32_t interest; /* its events in the epoll set */
	int64_t idle_since;
	struct event *timeout;

	struct reader reader;
	struct descriptors received; /* with the request that is being read */
	struct request *request;     /* while it waits */

	char *unsent;
	size_t unsent_size;
	int unsent_fd;
	unsigned unread_fds; /* sent since it last had nothing left to read */
};

/* Owns `fd` unless it fails. */
struct client *client_create(struct control *control, int fd, enum access access);
void client_destroy(struct client *client);

/* Does a bounded piece of work for epoll's `events`. It alone may destroy the client. */
void client_serve(struct client *client, uint32_t events);

/* Sends or queues bytes, and with them `fd`, which it owns, unless that is -1. */
void client_send(struct client *client, const char *data, size_t size, int fd);

/* Each unread descriptor in a socket keeps a picture in memory. */
bool client_may_get_fd(const struct client *client);

void client_set_state(struct client *client, enum client_state state);

/* Sends the cause and closes. Its pending request, if any, is abandoned. */
void client_dismiss(struct client *client, const char *cause);

/* Called as a client's unfinished request grows. It may dismiss any client. */
void control_limit_hoarding(struct control *control);

/* These answer or dispatch what has been read. They own `line`, `gif_fd` and client->received. */
void request_start(struct client *client, char *line);
void request_start_gif(struct client *client, int gif_fd);
void request_send_capabilities(struct client *client);

/* Calls the request's `abandoned` callback, which may answer it and so free it. */
void request_abandon(struct request *request);
void request_detach(struct request *request);

/* The reply that gives `cause`, with its newline. */
#define REFUSAL_SIZE (8 * sizeof(struct error))
size_t refusal_format(char line[REFUSAL_SIZE], const char *cause);

#endif
