/*
 * `sync = clock`: the playlist is taken to have played without a break since 1970, so the item and
 * its start follow from the wall clock and the files alone.
 */
#ifndef FLIPBOOK_PLAYLIST_WALL_H
#define FLIPBOOK_PLAYLIST_WALL_H

#include "daemon/playlist/scan.h"

/* Copies the lengths of unchanged files from an older batch, whose order is lost. */
void wall_inherit_lengths(struct batch *batch, struct batch *older);

/*
 * What plays at `time`, in a batch of all the files, all measured, and when that item starts and
 * how long it lasts. NULL if nothing can play.
 */
struct candidate *wall_locate(struct batch *batch, const struct playlist *playlist, double speed,
			      int64_t time, int64_t *start, int64_t *length);

#endif
