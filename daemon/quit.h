/* The way out: the minimum time, the end of the loop and the outro, all within quit-timeout. */
#ifndef FLIPBOOK_QUIT_H
#define FLIPBOOK_QUIT_H

#include "daemon/stage/channel.h"

struct daemon;

enum quit_phase {
	QUIT_UNASKED,
	QUIT_MINIMUM_TIME,
	QUIT_LOOP,
	QUIT_OUTRO,
	QUIT_DONE
};

struct quit {
	enum quit_phase phase;
	bool keep;
	int64_t first_frame_at; /* 0 until there has been one */
	int64_t give_up_at;
	struct channel *outro; /* opened ahead: a splash's files are gone by the time it quits */
	struct event *timer;
};

bool quit_init(struct daemon *daemon);
void quit_finish(struct daemon *daemon);

/* Opens the outro that the settings name, unless it is open. */
void quit_configure(struct daemon *daemon);

/* Asking again can only hasten it, or add `keep`. The loop ends when it is done. */
void quit_begin(struct daemon *daemon, bool keep, bool now);
void quit_update(struct daemon *daemon);

#endif
