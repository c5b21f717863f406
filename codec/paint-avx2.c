#include "codec/paint.h"

#ifdef __x86_64__

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum {
	LANES = 8,
	GROUP = 32,
};

static AVX2 ALWAYS_INLINE __m256i load(const void *from)
{
	return _mm256_loadu_si256(from);
}

static AVX2 ALWAYS_INLINE __m256i look_up(const uint32_t *colors, const uint8_t *indices)
{
	__m256i wide = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)indices));

	return _mm256_i32gather_epi32((const int *)colors, wide, 4);
}

/* Returns a bit for each pixel that changed. */
static AVX2 ALWAYS_INLINE uint32_t put(uint32_t *pixels, const uint32_t *under, __m256i color)
{
	__m256i clear = _mm256_cmpeq_epi32(color, _mm256_setzero_si256());
	__m256i result = _mm256_or_si256(color, _mm256_and_si256(clear, load(under)));
	__m256i same = _mm256_cmpeq_epi32(result, load(pixels));

	_mm256_storeu_si256((__m256i *)pixels, result);
	return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(same)) ^ 0xff;
}

static AVX2 ALWAYS_INLINE uint32_t paint_group(uint32_t *pixels, const uint32_t *under,
					       const uint8_t *indices, const uint32_t *colors)
{
	__m256i like_first = _mm256_cmpeq_epi8(load(indices), _mm256_set1_epi8((char)indices[0]));
	uint32_t changed = 0;

	if (_mm256_movemask_epi8(like_first) != -1) {
		for (int x = 0; x < GROUP; x += LANES)
			changed |= put(pixels + x, under + x, look_up(colors, indices + x)) << x;
	} else if (colors[indices[0]] || under != pixels) {
		__m256i color = _mm256_set1_epi32((int)colors[indices[0]]);

		for (int x = 0; x < GROUP; x += LANES)
			changed |= put(pixels + x, under + x, color) << x;
	}
	return changed;
}

AVX2 struct span paint_avx2(uint32_t *pixels, const uint32_t *under, const uint8_t *indices,
			    int count, const struct ink *ink)
{
	struct span span = { count, 0 };

	if (count < GROUP)
		return paint_portable(pixels, under, indices, count, ink);
	for (int next = 0; next < count; next += GROUP) {
		/* The last group overlaps the one before: painting twice changes nothing. */
		int x = MIN(next, count - GROUP);
		uint32_t changed =
			paint_group(pixels + x, under + x, indices + x, ink->palette.colors);

		if (changed) {
			span.start = MIN(span.start, x + __builtin_ctz(changed));
			span.end = x + GROUP - __builtin_clz(changed);
		}
	}
	return span;
}

#endif
