/* What the calendar asks for. Times are seconds of the wall clock, read in the local time zone. */
#ifndef FLIPBOOK_PLAYER_SCHEDULE_H
#define FLIPBOOK_PLAYER_SCHEDULE_H

#include <time.h>

#include "daemon/config/config.h"

bool schedule_holds(const struct when *when, time_t now);

/* The playlist that an output plays at `now`, or NULL for [animation]. */
const struct playlist_config *schedule_playlist(const struct config *config, const char *output,
						time_t now);

/*
 * The first time after `now` at which any `when` or [power] on gives another answer, or `limit` if
 * none does before that.
 */
time_t schedule_next_change(const struct config *config, time_t now, time_t limit);

#endif
