/* Writes an animation anew from its pictures, each frame as its difference from the last. */
#ifndef FLIPBOOK_CODEC_OPTIMIZE_H
#define FLIPBOOK_CODEC_OPTIMIZE_H

#include "codec/util.h"

/* The part of a rewrite's progress that is done before this starts. */
#define OPTIMIZE_STARTS_AT 0.2

/*
 * `file` is whole and verified. FGIF_INVALID if its pictures cannot be written this way, as when a
 * difference has too many colours. What the writer then holds is of no use.
 */
enum fgif_status optimize(const struct fgif_file *file, const struct fgif_edits *edits,
			  struct fgif_writer *writer);

#endif
