/* Indices to pixels: the one loop of compositing, in a version for each kind of processor. */
#ifndef FLIPBOOK_CODEC_PAINT_H
#define FLIPBOOK_CODEC_PAINT_H

#include "codec/util.h"

struct ink {
	struct fgif_palette palette; /* all 256 are opaque, but the transparent one is 0 */
	int transparent;             /* or NO_INDEX */
};

/* From the first pixel that changed to just past the last. `end` is 0 if none did. */
struct span {
	int start, end;
};

/*
 * Sets each of `count` pixels to the colour of its index or, where that is transparent, to the
 * pixel of `under`, which is either `pixels` itself or apart from it.
 */
typedef struct span paint_function(uint32_t *pixels, const uint32_t *under, const uint8_t *indices,
				   int count, const struct ink *ink);

paint_function paint_portable;

/* The fastest version that this processor runs. */
paint_function *paint_choose(void);

#if defined(__x86_64__)
paint_function paint_avx2;
#elif defined(__aarch64__) && defined(__AARCH64EL__)
#define PAINT_NEON
paint_function paint_neon;
#endif

#endif
