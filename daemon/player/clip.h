/* A GIF in memory. What becomes of its file after that does it no harm. */
#ifndef FLIPBOOK_PLAYER_CLIP_H
#define FLIPBOOK_PLAYER_CLIP_H

#include <flipbook/gif.h>

#include "common/file.h"
#include "daemon/config/config.h"
#include "daemon/player/timeline.h"

/* Never changes, so any thread may read it. References are taken and dropped by one at a time. */
struct clip {
	unsigned references;
	char *name;
	enum rendering rendering;
	struct bytes bytes;
	struct fgif_file *file;
	const struct fgif_info *info;
	struct rhythm rhythm;
};

/* A clip with a canvas to play it on. */
struct reel {
	unsigned references;
	struct clip *clip;
	struct fgif_decoder *decoder;
};

struct clip_source {
	const char *name;
	int fd;
	enum rendering rendering;
	const struct fgif_palette *carried_palette;
};

enum clip_failure {
	CLIP_UNPLAYABLE,
	CLIP_CUT_SHORT, /* the rest may be on its way */
	CLIP_UNLUCKY,   /* the fault is the machine's, and may pass */
};

/* Reads and checks the whole file, so that no frame can fail later. Blocks; for a job. */
struct clip *clip_load(const struct clip_source *source, enum clip_failure *failure,
		       struct error *error);
struct clip *clip_ref(struct clip *clip);
void clip_unref(struct clip *clip);

bool clip_equals(const struct clip *a, const struct clip *b);

/* What is wrong with a clip that plays all the same, or NULL. */
const char *clip_flaw(const struct clip *clip);

struct reel *reel_create(struct clip *clip);
struct reel *reel_ref(struct reel *reel);
void reel_unref(struct reel *reel);

#endif
