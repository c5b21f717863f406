#include "codec/kernels/kernels.h"

#include <string.h>

#include "codec/kernels/lzw-run.h"

enum {
	WORD = sizeof(size_t)
};

static bool expand(struct lzw_decoder *lzw, size_t limit, uint8_t *buffer)
{
	return lzw_expand(lzw, limit, buffer);
}

/* With no branch: transparent and opaque pixels alternate at random in a dithered frame. */
static ALWAYS_INLINE uint32_t blend(uint32_t color, uint32_t under)
{
	return color | (under & ((color >> 31) - 1));
}

static ALWAYS_INLINE bool word_is_all(const uint8_t *indices, int index)
{
	size_t word;

	memcpy(&word, indices, WORD);
	return word == SIZE_MAX / 0xff * (size_t)index;
}

static struct span paint(uint32_t *pixels, const uint32_t *under, const uint8_t *indices, int count,
			 const struct ink *ink)
{
	const uint32_t *colors = ink->palette.colors;
	int start = 0, end = count;

	if (under == pixels && ink->transparent != NO_INDEX) {
		while (end >= WORD && word_is_all(indices + end - WORD, ink->transparent))
			end -= WORD;
		while (end - start >= WORD && word_is_all(indices + start, ink->transparent))
			start += WORD;
	}
	while (end > start && pixels[end - 1] == blend(colors[indices[end - 1]], under[end - 1]))
		end--;
	while (start < end && pixels[start] == blend(colors[indices[start]], under[start]))
		start++;

	if (ink->transparent == NO_INDEX) {
#pragma GCC unroll 4
		for (int x = start; x < end; x++)
			pixels[x] = colors[indices[x]];
	} else {
#pragma GCC unroll 4
		for (int x = start; x < end; x++)
			pixels[x] = blend(colors[indices[x]], under[x]);
	}
	return (struct span){ start, start < end ? end : 0 };
}

const struct kernels kernels_portable = { "portable", expand, paint };
