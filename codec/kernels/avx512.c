/* With VBMI a whole palette fits in twelve registers, and looking it up touches no memory. */
#include "codec/kernels/kernels.h"

#ifdef __x86_64__

#include <immintrin.h>

#define LZW_VECTOR 64
#include "codec/kernels/lzw-run.h"

#define TARGET __attribute__((target("avx512bw,avx512vbmi,bmi,bmi2")))
#define HELPER static TARGET ALWAYS_INLINE

enum {
	LANES = 16,
	PARTS = 4,
	GROUP = PARTS * LANES,
};

struct row {
	__m512i planes[3][4], transparent;
	uint32_t *pixels;
	const uint32_t *under; /* NULL if it plays no part, or is `pixels` */
	const uint8_t *indices;
	uint64_t all_opaque; /* a mask */
	struct span span;
};

static TARGET bool expand(struct lzw_decoder *lzw, size_t limit, uint8_t *buffer)
{
	return lzw_expand(lzw, limit, buffer);
}

HELPER __m512i look_up_plane(const __m512i *plane, __m512i indices)
{
	return _mm512_mask_blend_epi8(_mm512_movepi8_mask(indices),
				      _mm512_permutex2var_epi8(plane[0], indices, plane[1]),
				      _mm512_permutex2var_epi8(plane[2], indices, plane[3]));
}

HELPER void look_up(const struct row *row, __m512i indices, __m512i *colors)
{
	/* Unpacking works within each quarter of a register. This order makes up for that. */
	indices = _mm512_permutexvar_epi32(
		_mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), indices);

	__m512i blue = look_up_plane(row->planes[0], indices);
	__m512i green = look_up_plane(row->planes[1], indices);
	__m512i red = look_up_plane(row->planes[2], indices), alpha = _mm512_set1_epi8(-1);
	__m512i low[] = { _mm512_unpacklo_epi8(blue, green), _mm512_unpackhi_epi8(blue, green) };
	__m512i high[] = { _mm512_unpacklo_epi8(red, alpha), _mm512_unpackhi_epi8(red, alpha) };

	for (size_t i = 0; i < 2; i++) {
		colors[2 * i] = _mm512_unpacklo_epi16(low[i], high[i]);
		colors[2 * i + 1] = _mm512_unpackhi_epi16(low[i], high[i]);
	}
}

/* `inside` has a bit for each pixel of the group that the row has. No other is read or written. */
HELPER void paint_group(struct row *row, size_t x, uint64_t inside)
{
	__m512i indices = _mm512_maskz_loadu_epi8(inside, row->indices + x), colors[PARTS];
	uint64_t opaque = _mm512_cmpneq_epi8_mask(indices, row->transparent) | row->all_opaque;
	uint64_t drawn = row->under ? inside : inside & opaque, changed = 0;

	if (!drawn)
		return;
	look_up(row, indices, colors);
	for (size_t i = 0; i < PARTS && inside >> i * LANES; i++) {
		size_t at = x + i * LANES;
		__mmask16 lanes = (__mmask16)(inside >> i * LANES);
		__m512i old = _mm512_maskz_loadu_epi32(lanes, row->pixels + at);
		__m512i under = row->under ? _mm512_maskz_loadu_epi32(lanes, row->under + at) : old;
		__m512i result =
			_mm512_mask_blend_epi32((__mmask16)(opaque >> i * LANES), under, colors[i]);
		__mmask16 differs = _mm512_mask_cmpneq_epi32_mask(lanes, result, old);

		_mm512_mask_storeu_epi32(row->pixels + at, differs, result);
		changed |= (uint64_t)differs << i * LANES;
	}
	if (changed) {
		row->span.start = MIN(row->span.start, (int)x + __builtin_ctzll(changed));
		row->span.end = (int)x + GROUP - __builtin_clzll(changed);
	}
}

HELPER struct span paint_row(uint32_t *pixels, const uint32_t *under, const uint8_t *indices,
			     size_t count, const struct ink *ink, bool opaque)
{
	struct row row = {
		.pixels = pixels, .under = under, .indices = indices, .span = { (int)count, 0 }
	};
	size_t x = 0;

	for (size_t plane = 0; plane < 3; plane++)
		for (size_t i = 0; i < 4; i++)
			row.planes[plane][i] = _mm512_loadu_si512(ink->planes[plane] + i * GROUP);
	row.transparent = _mm512_set1_epi8((char)ink->transparent);
	row.all_opaque = opaque ? UINT64_MAX : 0;
	for (; x + GROUP <= count; x += GROUP)
		paint_group(&row, x, UINT64_MAX);
	if (x < count)
		paint_group(&row, x, (UINT64_C(1) << (count - x)) - 1);
	return row.span;
}

static TARGET struct span paint(uint32_t *pixels, const uint32_t *under, const uint8_t *indices,
				int count, const struct ink *ink)
{
	if (ink->transparent == NO_INDEX)
		return paint_row(pixels, NULL, indices, (size_t)count, ink, true);
	if (under == pixels)
		return paint_row(pixels, NULL, indices, (size_t)count, ink, false);
	return paint_row(pixels, under, indices, (size_t)count, ink, false);
}

const struct kernels kernels_avx512 = { "AVX-512", expand, paint, .needs_planes = true };

#endif
