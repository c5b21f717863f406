#include "daemon/display/fbdev-format.h"

#include <string.h>
#include <sys/ioctl.h>

#include "common/clock.h"
#include "common/macros.h"

#define MAX_CHANNEL_BITS 10

/* Timings outside this range are taken for placeholders. */
#define SHORTEST_REFRESH (4 * MILLISECOND)
#define LONGEST_REFRESH (50 * MILLISECOND)
#define ASSUMED_REFRESH (20 * MILLISECOND)

static bool read_channel(struct fb_bitfield field, uint32_t depth, struct pixel_channel *channel)
{
	*channel = (struct pixel_channel){ (uint8_t)field.offset, (uint8_t)field.length };
	return field.length >= 1 && field.length <= MAX_CHANNEL_BITS && !field.msb_right &&
	       field.offset <= depth - field.length;
}

bool fbdev_format_read(const struct fb_fix_screeninfo *fixed,
		       const struct fb_var_screeninfo *variable, struct pixel_format *format)
{
	uint32_t depth = variable->bits_per_pixel;

	format->bytes = (uint8_t)(depth / 8);
	format->big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
	return fixed->type == FB_TYPE_PACKED_PIXELS &&
	       (fixed->visual == FB_VISUAL_TRUECOLOR || fixed->visual == FB_VISUAL_DIRECTCOLOR) &&
	       (depth == 16 || depth == 24 || depth == 32) &&
	       read_channel(variable->red, depth, &format->red) &&
	       read_channel(variable->green, depth, &format->green) &&
	       read_channel(variable->blue, depth, &format->blue);
}

bool fbdev_format_fits(const struct fb_fix_screeninfo *fixed,
		       const struct fb_var_screeninfo *variable)
{
	uint64_t right = (uint64_t)variable->xoffset + variable->xres;
	uint64_t bottom = (uint64_t)variable->yoffset + variable->yres;

	return variable->xres && variable->yres &&
	       right * (variable->bits_per_pixel / 8) <= fixed->line_length &&
	       bottom * fixed->line_length <= fixed->smem_len;
}

bool fbdev_format_can_pan(const struct fb_fix_screeninfo *fixed,
			  const struct fb_var_screeninfo *variable, uint32_t screens)
{
	uint64_t rows = (uint64_t)variable->yres * screens;

	return fixed->ypanstep && variable->yres % fixed->ypanstep == 0 &&
	       rows <= variable->yres_virtual && rows * fixed->line_length <= fixed->smem_len;
}

int64_t fbdev_format_pan_delay(const struct fb_fix_screeninfo *fixed,
			       const struct fb_var_screeninfo *variable)
{
	/* DRM's emulation pans with a commit that returns after the flip. */
	if (memmem(fixed->id, sizeof(fixed->id), "drmfb", strlen("drmfb")))
		return 0;

	double width = (double)variable->xres + variable->left_margin + variable->right_margin +
		       variable->hsync_len;
	double height = (double)variable->yres + variable->upper_margin + variable->lower_margin +
			variable->vsync_len;
	/* pixclock is in picoseconds. */
	double period = width * height * variable->pixclock / 1000;
	if (period < SHORTEST_REFRESH || period > LONGEST_REFRESH)
		return ASSUMED_REFRESH;
	return (int64_t)period;
}

bool fbdev_format_deepen(int fd, const struct fb_var_screeninfo *variable)
{
	static const uint32_t depths[] = { 32, 24, 16 };

	for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
		struct fb_var_screeninfo deeper = *variable;

		deeper.bits_per_pixel = depths[i];
		deeper.activate = FB_ACTIVATE_NOW;
		if (ioctl(fd, FBIOPUT_VSCREENINFO, &deeper) == 0 && deeper.bits_per_pixel >= 16)
			return true;
	}
	return false;
}

static void fill_ramp(uint16_t *ramp, uint32_t size, uint32_t bits)
{
	uint32_t top = (1U << bits) - 1;

	for (uint32_t i = 0; i < size; i++)
		ramp[i] = (uint16_t)(i < top ? i * UINT16_MAX / top : UINT16_MAX);
}

void fbdev_format_load_ramp(int fd, const struct fb_fix_screeninfo *fixed,
			    const struct fb_var_screeninfo *variable)
{
	uint16_t ramps[3][1 << MAX_CHANNEL_BITS];
	struct pixel_format format;

	if (fixed->visual != FB_VISUAL_DIRECTCOLOR || !fbdev_format_read(fixed, variable, &format))
		return;

	uint32_t size = 1U << MAX(format.red.bits, MAX(format.green.bits, format.blue.bits));
	fill_ramp(ramps[0], size, format.red.bits);
	fill_ramp(ramps[1], size, format.green.bits);
	fill_ramp(ramps[2], size, format.blue.bits);
	ioctl(fd, FBIOPUTCMAP, &(struct fb_cmap){ 0, size, ramps[0], ramps[1], ramps[2] });
}
