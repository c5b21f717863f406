/* What each command of the socket does. Every handler sees to it that its request is answered. */
#ifndef FLIPBOOK_COMMANDS_COMMANDS_H
#define FLIPBOOK_COMMANDS_COMMANDS_H

#include "daemon/daemon.h"

struct call {
	struct daemon *daemon;
	struct request *request;
	const struct invocation *invocation;
	struct seat *seat; /* the one that --output names, or NULL for all */
};

/* `data` is the daemon. */
void commands_dispatch(void *data, struct request *request);

/* False, with the request answered, if its --output names no output that is present. */
bool call_init(struct call *call, struct daemon *daemon, struct request *request);

/* play.c */
void command_play(const struct call *call);
void command_stop(const struct call *call);

/* transport.c: pause, resume, next, previous, seek, step, speed and continue. */
void command_transport(const struct call *call);

/* status.c */
void command_status(const struct call *call);

/* forecast.c */
void command_schedule(const struct call *call);

/* screenshot.c */
void command_screenshot(const struct call *call);

#endif
