#include "codec/kernels/kernels.h"

#ifdef KERNELS_NEON

#include <arm_neon.h>

#include "codec/kernels/lzw-run.h"

enum {
	LANES = 4,
	PARTS = 4,
	GROUP = PARTS * LANES,
	BITS_PER_PIXEL = 64 / GROUP, /* in a mask */
};

static bool expand(struct lzw_decoder *lzw, size_t limit, uint8_t *buffer)
{
	return lzw_expand(lzw, limit, buffer);
}

/* From bytes that are all ones or all zeroes. */
static ALWAYS_INLINE uint64_t mask_of(uint8x16_t bytes)
{
	return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(bytes), 4)), 0);
}

/* Plain loads: a table instruction would need four steps for each of three planes. */
static ALWAYS_INLINE uint32x4_t look_up(const uint32_t *colors, const uint8_t *indices)
{
	return (uint32x4_t){ colors[indices[0]], colors[indices[1]], colors[indices[2]],
			     colors[indices[3]] };
}

/* Returns a mask of the pixels that changed. */
static ALWAYS_INLINE uint64_t paint_group(uint32_t *pixels, const uint32_t *under,
					  const uint8_t *indices, const uint32_t *colors)
{
	bool flat = mask_of(vceqq_u8(vld1q_u8(indices), vdupq_n_u8(indices[0]))) == UINT64_MAX;
	uint32_t first = colors[indices[0]];
	uint16x4_t same[PARTS];

	if (flat && !first && under == pixels)
		return 0;
	for (size_t i = 0; i < PARTS; i++) {
		uint32x4_t color = flat ? vdupq_n_u32(first) : look_up(colors, indices + i * LANES);
		uint32x4_t result =
			vbslq_u32(vceqzq_u32(color), vld1q_u32(under + i * LANES), color);

		same[i] = vmovn_u32(vceqq_u32(result, vld1q_u32(pixels + i * LANES)));
		vst1q_u32(pixels + i * LANES, result);
	}
	return ~mask_of(vcombine_u8(vmovn_u16(vcombine_u16(same[0], same[1])),
				    vmovn_u16(vcombine_u16(same[2], same[3]))));
}

/* The last group overlaps the one before it: painting a pixel twice changes nothing. */
static struct span paint(uint32_t *pixels, const uint32_t *under, const uint8_t *indices, int count,
			 const struct ink *ink)
{
	struct span span = { count, 0 };

	if (count < GROUP)
		return kernels_portable.paint(pixels, under, indices, count, ink);
	for (int next = 0; next < count; next += GROUP) {
		int x = MIN(next, count - GROUP);
		uint64_t changed =
			paint_group(pixels + x, under + x, indices + x, ink->palette.colors);

		if (changed) {
			span.start = MIN(span.start, x + __builtin_ctzll(changed) / BITS_PER_PIXEL);
			span.end = x + GROUP - __builtin_clzll(changed) / BITS_PER_PIXEL;
		}
	}
	return span;
}

const struct kernels kernels_neon = { "NEON", expand, paint };

#endif
