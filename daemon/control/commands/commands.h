/* The control socket with its commands and events. */
#ifndef FLIPBOOK_CONTROL_COMMANDS_H
#define FLIPBOOK_CONTROL_COMMANDS_H

#include "daemon/base/service.h"
#include "daemon/control/control.h"
#include "daemon/player/player.h"

struct commands;

struct commands_options {
	struct event_base *base;
	struct jobs *jobs;
	struct service *service;
	struct players *players;
	const struct config_sources *sources; /* for a reload */
	const char *socket;                   /* from --socket, or NULL */
	bool is_splash;
	/* Takes over an `ask` request of a privileged client. */
	void (*ask)(void *data, struct request *request);
	void *data;
};

/* Opens the socket. Blocks, so call it before the loop runs. */
struct commands *commands_create(const struct commands_options *options, struct error *error);

/* Answers every request that still waits. Call it once the display is free. Accepts NULL. */
void commands_stop(struct commands *commands);

/* Call it after the players and the jobs have ended, since they may hold requests. Accepts NULL. */
void commands_destroy(struct commands *commands);

/* The players' status may have changed: answers the requests whose wait is over. */
void commands_update(struct commands *commands);

/* As the `reload` command, for a signal. */
void commands_reload(struct commands *commands);

/* Tells the clients in `watch`. */
void commands_report(struct commands *commands, const struct player_event *event);

#endif
