/* Evaluates `when` and `[power] on`. Times are seconds since 1970, read in the local time zone. */
#ifndef FLIPBOOK_PLAYLIST_WHEN_H
#define FLIPBOOK_PLAYLIST_WHEN_H

#include <time.h>

#include "daemon/config/config.h"

bool when_holds(const struct when *when, time_t now);

/* The first time after `now` at which when_holds() gives the other answer, or else `limit`. */
time_t when_next_change(const struct when *when, time_t now, time_t limit);

#endif
