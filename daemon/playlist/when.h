/* Evaluates `when` or `on`, with its `except`. Times are seconds since 1970, read as local time. */
#ifndef FLIPBOOK_PLAYLIST_WHEN_H
#define FLIPBOOK_PLAYLIST_WHEN_H

#include <time.h>

#include "daemon/config/config.h"

/* Whether `when` holds and `except` does not. */
bool when_holds(const struct when *when, const struct when *except, time_t now);

/* The first time after `now` at which when_holds() gives the other answer, or else `limit`. */
time_t when_next_change(const struct when *when, const struct when *except, time_t now,
			time_t limit);

#endif
