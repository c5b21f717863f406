/*
 * `sync = clock`: the lineup is taken to have played without a break since 1970, so the item and
 * its start follow from the wall clock and the files alone.
 */
#ifndef FLIPBOOK_PLAYER_WALL_H
#define FLIPBOOK_PLAYER_WALL_H

#include "daemon/player/scan.h"

struct showtime {
	int64_t start; /* on the wall clock */
	int64_t length;
};

/* Copies the lengths of unchanged files from an older batch, whose order is lost. */
void wall_inherit_lengths(struct batch *batch, struct batch *older);

/* What plays at `time`, in a batch of all the files, all measured. NULL if nothing can. */
struct candidate *wall_locate(struct batch *batch, const struct lineup *lineup, double speed,
			      int64_t time, struct showtime *showtime);

#endif
