/* The running daemon: its parts, and the state that belongs to none of them. */
#ifndef FLIPBOOK_DAEMON_H
#define FLIPBOOK_DAEMON_H

#include "daemon/boot/boot.h"
#include "daemon/calendar.h"
#include "daemon/options.h"
#include "daemon/quit.h"
#include "daemon/service.h"
#include "daemon/stage/stage.h"

struct daemon {
	const struct options *options;
	struct config *config;
	struct event_base *base;
	struct jobs *jobs;
	struct service *service;
	struct control *control;
	struct display *display; /* NULL if a change of device failed both ways */
	struct boot *boot;
	struct calendar calendar;
	struct stage stage;
	struct quit quit;

	TAILQ_HEAD(, pending) pending; /* requests that wait for their answer */
	TAILQ_HEAD(, change) changes;  /* `set` and `reload`, which take turns */
	struct event *signals[3];
	struct event *update_event, *start_timer;
	int64_t started_at;
	bool is_up; /* it has shown its first picture, or found that it cannot yet */
	bool is_released, was_lit;
	bool has_failed; /* it is quitting because it cannot go on */
	char status_line[256];
};

/* Plays until told to quit. Owns `config`. False if it could not start or go on. */
bool daemon_run(const struct options *options, struct config *config);

/* Something has changed: the stage, the answers and the quit are looked at on the loop's turn. */
void daemon_poke(struct daemon *daemon);

/* The socket's path under these settings, from malloc(). */
char *daemon_socket_path(const struct daemon *daemon, const struct config *config);

#endif
