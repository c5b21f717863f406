/* What the renderer calls of libyuv, a row at a time, for CPUs that we have no libyuv for. */
#include <libyuv/convert_from_argb.h>
#include <libyuv/planar_functions.h>
#include <string.h>

int ARGBInterpolate(const uint8_t *a, int a_stride, const uint8_t *b, int b_stride, uint8_t *out,
		    int out_stride, int width, int height, int share)
{
	for (int i = 0; i < 4 * width; i++)
		out[i] = (uint8_t)((a[i] * (256 - share) + b[i] * share + 128) >> 8);
	return 0;
}

int ARGBToRGB24(const uint8_t *in, int in_stride, uint8_t *out, int out_stride, int width,
		int height)
{
	for (int i = 0; i < width; i++, in += 4, out += 3)
		memcpy(out, in, 3);
	return 0;
}

int ARGBToABGR(const uint8_t *in, int in_stride, uint8_t *out, int out_stride, int width,
	       int height)
{
	for (int i = 0; i < width; i++, in += 4, out += 4)
		memcpy(out, (uint8_t[]){ in[2], in[1], in[0], in[3] }, 4);
	return 0;
}
