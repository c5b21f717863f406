/*
 * The two inner loops of decoding, codes to indices and indices to pixels, in a version for each
 * kind of processor. All versions give the same bytes.
 */
#ifndef FLIPBOOK_CODEC_KERNELS_KERNELS_H
#define FLIPBOOK_CODEC_KERNELS_KERNELS_H

#include "codec/util.h"

struct lzw_decoder;

struct ink {
	struct fgif_palette palette; /* the transparent index is 0, all others that occur opaque */
	int transparent;             /* or NO_INDEX */
	uint8_t planes[3][256];      /* blue, green and red, for kernels that ask for them */
};

/* From the first pixel that changed to just past the last. `end` is 0 if none did. */
struct span {
	int start, end;
};

/* See lzw_run(). */
typedef bool expand_function(struct lzw_decoder *lzw, size_t limit, uint8_t *buffer);

/*
 * Sets each of `count` pixels to the colour of its index or, where that is transparent, to the
 * pixel of `under`, which is either `pixels` itself or apart from it.
 */
typedef struct span paint_function(uint32_t *pixels, const uint32_t *under, const uint8_t *indices,
				   int count, const struct ink *ink);

struct kernels {
	const char *name;
	expand_function *expand;
	paint_function *paint;
	bool needs_planes;
};

/* The versions that this processor runs, the fastest first. NULL past the last. */
const struct kernels *kernels_get(size_t rank);

/* For tests and benchmarks, before the first seek. */
void decoder_use_kernels(struct fgif_decoder *decoder, const struct kernels *kernels);

extern const struct kernels kernels_portable;

#if defined(__x86_64__)
extern const struct kernels kernels_avx2, kernels_avx512;
#elif defined(__AARCH64EL__) && defined(__ARM_NEON)
#define KERNELS_NEON
extern const struct kernels kernels_neon;
#endif

#endif
