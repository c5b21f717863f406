/*
 * The scaler's inner loops. Every variant gives the same bytes.
 *
 * libyuv blends and packs our rows, but ARGBScale() cannot scale them: it allocates on every
 * filtered call, its 16.16 positions drift off pixel centres and overflow on large pictures, and
 * it would need a second canvas with the background filled in.
 */
#ifndef FLIPBOOK_RENDER_ROWS_H
#define FLIPBOOK_RENDER_ROWS_H

#include <stddef.h>
#include <stdint.h>

#define OPAQUE 0xff000000u

/* A position in a line is an index, and in its low byte the share of the pixel after that one. */
#define POSITION_SHIFT 8
#define POSITION_ONE (1 << POSITION_SHIFT)

/* This many pixels after the last that is sampled may be read, to no effect. */
#define LINE_PADDING 8

/* Columns are turned into lines this many at a time, since a column alone wastes the cache. */
#define STRIP_LINES 8

/* `positions` never change direction. */
typedef void sample_function(uint32_t *out, const uint32_t *line, const uint32_t *positions,
			     size_t count);

struct row_functions {
	/* Copies pixels, with the background in place of transparent ones. */
	void (*flatten)(uint32_t *out, const uint32_t *in, size_t count, uint32_t background);
	/* The same from STRIP_LINES columns to as many lines. Strides are in pixels. */
	void (*flatten_columns)(uint32_t *out, size_t out_stride, const uint32_t *in,
				size_t in_stride, size_t count, uint32_t background);
	sample_function *sample_nearest;
	sample_function *sample_smooth;
};

extern const struct row_functions rows_portable;
extern const struct row_functions rows_avx2;
extern const struct row_functions rows_neon;

/* The fastest variant that this CPU runs. */
const struct row_functions *rows_best(void);

static inline uint32_t pixel_flatten(uint32_t pixel, uint32_t background)
{
	return pixel ? pixel : background;
}

/* Each channel goes `share` 256ths of the way from `a` to `b`. */
static inline uint32_t pixel_mix(uint32_t a, uint32_t b, uint32_t share)
{
	const uint32_t mask = 0x00ff00ff, half = 0x00800080;
	uint32_t even = (a & mask) * (256 - share) + (b & mask) * share + half;
	uint32_t odd = (a >> 8 & mask) * (256 - share) + (b >> 8 & mask) * share + half;

	return (even >> 8 & mask) | (odd & ~mask);
}

#endif
