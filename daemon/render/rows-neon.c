#include "daemon/render/rows.h"

#ifdef __AARCH64EL__

#include <arm_neon.h>

#define LANES 4

static uint32x4_t over(uint32x4_t pixels, uint32_t background)
{
	return vbslq_u32(vceqzq_u32(pixels), vdupq_n_u32(background), pixels);
}

static void flatten(uint32_t *out, const uint32_t *in, size_t count, uint32_t background)
{
	size_t i = 0;

	for (; i + LANES <= count; i += LANES)
		vst1q_u32(out + i, over(vld1q_u32(in + i), background));
	rows_portable.flatten(out + i, in + i, count - i, background);
}

/* Four columns of four rows. */
static void flatten_block(uint32_t *out, size_t out_stride, const uint32_t *in, size_t in_stride,
			  uint32_t background)
{
	uint32x4x2_t even = vzipq_u32(vld1q_u32(in), vld1q_u32(in + 2 * in_stride));
	uint32x4x2_t odd = vzipq_u32(vld1q_u32(in + in_stride), vld1q_u32(in + 3 * in_stride));

	for (size_t half = 0; half < 2; half++, out += 2 * out_stride) {
		uint32x4x2_t lines = vzipq_u32(even.val[half], odd.val[half]);

		vst1q_u32(out, over(lines.val[0], background));
		vst1q_u32(out + out_stride, over(lines.val[1], background));
	}
}

static void flatten_columns(uint32_t *out, size_t out_stride, const uint32_t *in, size_t in_stride,
			    size_t count, uint32_t background)
{
	size_t i = 0;

	for (; i + LANES <= count; i += LANES)
		for (size_t line = 0; line < STRIP_LINES; line += LANES)
			flatten_block(out + line * out_stride + i, out_stride,
				      in + i * in_stride + line, in_stride, background);
	rows_portable.flatten_columns(out + i, out_stride, in + i * in_stride, in_stride, count - i,
				      background);
}

/* The pixels at four positions, and the pixels after those. */
static uint32x4x2_t pick(const uint32_t *line, const uint32_t *positions)
{
	uint32x2_t pairs[LANES];

	for (size_t i = 0; i < LANES; i++)
		pairs[i] = vld1_u32(line + (positions[i] >> POSITION_SHIFT));
	return vuzpq_u32(vcombine_u32(pairs[0], pairs[1]), vcombine_u32(pairs[2], pairs[3]));
}

static void sample_nearest(uint32_t *out, const uint32_t *line, const uint32_t *positions,
			   size_t count)
{
	size_t i = 0;

	for (; i + LANES <= count; i += LANES)
		vst1q_u32(out + i, pick(line, positions + i).val[0]);
	rows_portable.sample_nearest(out + i, line, positions + i, count - i);
}

static uint8x8_t mix(uint8x8_t a, uint8x8_t b, uint8x8_t shares)
{
	return vrshrn_n_u16(vmlal_u8(vmlsl_u8(vshll_n_u8(a, 8), a, shares), b, shares), 8);
}

static void sample_smooth(uint32_t *out, const uint32_t *line, const uint32_t *positions,
			  size_t count)
{
	const uint8x16_t low_bytes = { 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12 };
	size_t i = 0;

	for (; i + LANES <= count; i += LANES) {
		uint32x4x2_t pixels = pick(line, positions + i);
		uint8x16_t a = vreinterpretq_u8_u32(pixels.val[0]);
		uint8x16_t b = vreinterpretq_u8_u32(pixels.val[1]);
		uint8x16_t shares =
			vqtbl1q_u8(vreinterpretq_u8_u32(vld1q_u32(positions + i)), low_bytes);
		uint8x8_t low = mix(vget_low_u8(a), vget_low_u8(b), vget_low_u8(shares));
		uint8x8_t high = mix(vget_high_u8(a), vget_high_u8(b), vget_high_u8(shares));

		vst1q_u32(out + i, vreinterpretq_u32_u8(vcombine_u8(low, high)));
	}
	rows_portable.sample_smooth(out + i, line, positions + i, count - i);
}

const struct row_functions rows_neon = {
	.flatten = flatten,
	.flatten_columns = flatten_columns,
	.sample_nearest = sample_nearest,
	.sample_smooth = sample_smooth,
};

#endif
