#include "daemon/render/rows.h"

static void flatten(uint32_t *out, const uint32_t *in, size_t count, uint32_t background)
{
	for (size_t i = 0; i < count; i++)
		out[i] = pixel_flatten(in[i], background);
}

static void flatten_columns(uint32_t *out, size_t out_stride, const uint32_t *in, size_t in_stride,
			    size_t count, uint32_t background)
{
	for (size_t i = 0; i < count; i++, in += in_stride)
		for (size_t line = 0; line < STRIP_LINES; line++)
			out[line * out_stride + i] = pixel_flatten(in[line], background);
}

static void sample_nearest(uint32_t *out, const uint32_t *line, const uint32_t *positions,
			   size_t count)
{
	for (size_t i = 0; i < count; i++)
		out[i] = line[positions[i] >> POSITION_SHIFT];
}

static void sample_smooth(uint32_t *out, const uint32_t *line, const uint32_t *positions,
			  size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint32_t *pair = line + (positions[i] >> POSITION_SHIFT);

		out[i] = pixel_mix(pair[0], pair[1], positions[i] % POSITION_ONE);
	}
}

const struct row_functions rows_portable = {
	.flatten = flatten,
	.flatten_columns = flatten_columns,
	.sample_nearest = sample_nearest,
	.sample_smooth = sample_smooth,
};

const struct row_functions *rows_best(void)
{
#if defined(__x86_64__)
	return __builtin_cpu_supports("avx2") ? &rows_avx2 : &rows_portable;
#elif defined(__AARCH64EL__)
	return &rows_neon;
#else
	return &rows_portable;
#endif
}
