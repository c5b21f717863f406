#include "daemon/render/rows.h"

#ifdef __x86_64__

#include <immintrin.h>

#include "common/macros.h"

#define AVX2 __attribute__((target("avx2")))
#define LANES 8

AVX2 static __m256i load(const uint32_t *pixels)
{
	return _mm256_loadu_si256((const __m256i *)pixels);
}

AVX2 static void store(uint32_t *pixels, __m256i vector)
{
	_mm256_storeu_si256((__m256i *)pixels, vector);
}

AVX2 static __m256i over(__m256i pixels, uint32_t background)
{
	__m256i transparent = _mm256_cmpeq_epi32(pixels, _mm256_setzero_si256());

	return _mm256_or_si256(pixels,
			       _mm256_and_si256(transparent, _mm256_set1_epi32((int)background)));
}

AVX2 static void flatten(uint32_t *out, const uint32_t *in, size_t count, uint32_t background)
{
	size_t i = 0;

	for (; i + LANES <= count; i += LANES)
		store(out + i, over(load(in + i), background));
	rows_portable.flatten(out + i, in + i, count - i, background);
}

/* Four columns of eight rows, as two 4x4 transpositions side by side. */
AVX2 static inline void flatten_block(uint32_t *out, size_t out_stride, const uint32_t *in,
				      size_t in_stride, uint32_t background)
{
	__m256i rows[4];

	for (size_t i = 0; i < 4; i++)
		rows[i] = over(_mm256_loadu2_m128i((const __m128i *)(in + (i + 4) * in_stride),
						   (const __m128i *)(in + i * in_stride)),
			       background);

	__m256i upper_left = _mm256_unpacklo_epi32(rows[0], rows[1]);
	__m256i upper_right = _mm256_unpackhi_epi32(rows[0], rows[1]);
	__m256i lower_left = _mm256_unpacklo_epi32(rows[2], rows[3]);
	__m256i lower_right = _mm256_unpackhi_epi32(rows[2], rows[3]);

	store(out, _mm256_unpacklo_epi64(upper_left, lower_left));
	store(out + out_stride, _mm256_unpackhi_epi64(upper_left, lower_left));
	store(out + 2 * out_stride, _mm256_unpacklo_epi64(upper_right, lower_right));
	store(out + 3 * out_stride, _mm256_unpackhi_epi64(upper_right, lower_right));
}

AVX2 static void flatten_columns(uint32_t *out, size_t out_stride, const uint32_t *in,
				 size_t in_stride, size_t count, uint32_t background)
{
	size_t i = 0;

	for (; i + LANES <= count; i += LANES)
		for (size_t line = 0; line < STRIP_LINES; line += 4)
			flatten_block(out + line * out_stride + i, out_stride,
				      in + i * in_stride + line, in_stride, background);
	rows_portable.flatten_columns(out + i, out_stride, in + i * in_stride, in_stride, count - i,
				      background);
}

/* The pixels at eight positions. Unless shrinking, they all lie within one load. */
AVX2 static inline __m256i pick(const uint32_t *line, const uint32_t *positions)
{
	uint32_t first = positions[0] >> POSITION_SHIFT;
	uint32_t last = positions[LANES - 1] >> POSITION_SHIFT;
	uint32_t lowest = MIN(first, last);
	__m256i indices = _mm256_srli_epi32(load(positions), POSITION_SHIFT);

	if (MAX(first, last) - lowest >= LANES)
		return _mm256_i32gather_epi32((const int *)line, indices, sizeof(*line));
	return _mm256_permutevar8x32_epi32(
		load(line + lowest), _mm256_sub_epi32(indices, _mm256_set1_epi32((int)lowest)));
}

AVX2 static void sample_nearest(uint32_t *out, const uint32_t *line, const uint32_t *positions,
				size_t count)
{
	size_t i = 0;

	for (; i + LANES <= count; i += LANES)
		store(out + i, pick(line, positions + i));
	rows_portable.sample_nearest(out + i, line, positions + i, count - i);
}

/* Channels are 16 bits wide here, and shares are fractions of 2^15. */
AVX2 static __m256i mix(__m256i a, __m256i b, __m256i shares)
{
	return _mm256_add_epi16(a, _mm256_mulhrs_epi16(_mm256_sub_epi16(b, a), shares));
}

AVX2 static void sample_smooth(uint32_t *out, const uint32_t *line, const uint32_t *positions,
			       size_t count)
{
	const __m256i low_bytes = _mm256_set1_epi16(0xff);
	size_t i = 0;

	for (; i + LANES <= count; i += LANES) {
		__m256i a = pick(line, positions + i), b = pick(line + 1, positions + i);
		__m256i share = _mm256_srli_epi32(_mm256_slli_epi32(load(positions + i), 24), 1);
		__m256i shares = _mm256_or_si256(share, _mm256_srli_epi32(share, 16));
		__m256i even =
			mix(_mm256_and_si256(a, low_bytes), _mm256_and_si256(b, low_bytes), shares);
		__m256i odd = mix(_mm256_srli_epi16(a, 8), _mm256_srli_epi16(b, 8), shares);

		store(out + i, _mm256_or_si256(even, _mm256_slli_epi16(odd, 8)));
	}
	rows_portable.sample_smooth(out + i, line, positions + i, count - i);
}

const struct row_functions rows_avx2 = {
	.flatten = flatten,
	.flatten_columns = flatten_columns,
	.sample_nearest = sample_nearest,
	.sample_smooth = sample_smooth,
};

#endif
