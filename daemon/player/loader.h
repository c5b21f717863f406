/* Opens one file for playing, and judges whether it is all there yet. */
#ifndef FLIPBOOK_PLAYER_LOADER_H
#define FLIPBOOK_PLAYER_LOADER_H

#include <limits.h>

#include "daemon/player/clip.h"

/* How long a file that is cut short must lie untouched before it is taken for all there is. */
#define SETTLE_TIME (2 * SECOND)

enum load_outcome {
	LOAD_OK,
	LOAD_SAME,    /* byte for byte what `compare_with` is */
	LOAD_PALETTE, /* a stream with a palette and no picture */
	LOAD_UNSETTLED,
	LOAD_UNLUCKY,
	LOAD_FAILED,
};

struct load {
	char path[PATH_MAX];
	int fd; /* to read in place of the path, or -1; not owned */
	enum rendering rendering;
	struct fgif_palette carried_palette;
	bool may_be_copying;       /* an incomplete file is waited for, if it looks like that */
	bool write_was_seen;       /* by inotify, with no close since */
	struct clip *compare_with; /* or NULL */

	/* Results. */
	enum load_outcome outcome;
	struct clip *clip; /* with the first three outcomes */
	struct reel *reel; /* with LOAD_OK */
	struct error error;
};

/* Blocks; for a job. */
void load_run(struct load *load);
void load_finish(struct load *load);

/* Whether a setting's file would play. A folder will do, whatever is in it. Blocks. */
bool load_check(const char *path, enum rendering rendering, struct error *error);

#endif
