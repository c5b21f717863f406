/* The client's end of the control socket. */
#ifndef FLIPBOOK_CLI_REMOTE_CONNECTION_H
#define FLIPBOOK_CLI_REMOTE_CONNECTION_H

#include <sys/un.h>

#include "cli/cli.h"
#include "cli/remote/request.h"

struct connection {
	int fd;
	struct sockaddr_un address;
	bool closed;                    /* by the daemon */
	struct descriptors descriptors; /* that came with replies */
	char *buffer;
	size_t size, capacity;
	size_t line_size; /* of the line that was handed out last */
};

/*
 * Unless `may_start`, a socket that would start its daemon counts as STATUS_NO_DAEMON. Needs
 * connection_close() even when it fails.
 */
enum exit_status connection_open(struct connection *connection, const struct cli_options *options,
				 bool may_start, struct error *error);

/* Wipes what was received. */
void connection_close(struct connection *connection);

bool connection_send(struct connection *connection, const struct request *request,
		     struct error *error);

/*
 * The next line, valid until the next call; or NULL. A reply is waited for as long as the daemon
 * shows signs of life, an event for ever.
 */
const char *connection_read_reply(struct connection *connection, struct error *error);
const char *connection_read_event(struct connection *connection, struct error *error);

/* Gives a daemon that is ending a moment to close the connection. */
void connection_await_close(const struct connection *connection);

/* Whether it was closed because the daemon ended, and not just on this client. */
bool connection_outlived_daemon(const struct connection *connection);

#endif
