#include "codec/paint.h"

static ALWAYS_INLINE uint32_t blend(uint32_t color, uint32_t under)
{
	return color ? color : under;
}

struct span paint_portable(uint32_t *pixels, const uint32_t *under, const uint8_t *indices,
			   int count, const struct ink *ink)
{
	const uint32_t *colors = ink->palette.colors;
	int start = 0, end = count;

	while (end && pixels[end - 1] == blend(colors[indices[end - 1]], under[end - 1]))
		end--;
	while (start < end && pixels[start] == blend(colors[indices[start]], under[start]))
		start++;

	if (ink->transparent == NO_INDEX) {
		for (int x = start; x < end; x++)
			pixels[x] = colors[indices[x]];
	} else {
		for (int x = start; x < end; x++)
			pixels[x] = blend(colors[indices[x]], under[x]);
	}
	return (struct span){ start, end };
}

paint_function *paint_choose(void)
{
#if defined(__x86_64__)
	if (__builtin_cpu_supports("avx2"))
		return paint_avx2;
#endif
	return paint_portable;
}
