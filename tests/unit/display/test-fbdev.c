/* Framebuffer layouts that no driver in QEMU reports. */
#include "daemon/display/fbdev-format.h"
#include "tests/unit/unit.h"

static const struct fb_fix_screeninfo padded = { .type = FB_TYPE_PACKED_PIXELS,
						 .visual = FB_VISUAL_TRUECOLOR,
						 .line_length = 1300,
						 .smem_len = 1300 * 480,
						 .ypanstep = 1 };

static const struct fb_var_screeninfo bgrx = { .xres = 320,
					       .yres = 240,
					       .yres_virtual = 480,
					       .bits_per_pixel = 32,
					       .red = { 8, 8 },
					       .green = { 16, 8 },
					       .blue = { 24, 8 } };

static void the_channels_are_those_that_the_driver_reports(void **state)
{
	struct pixel_format format;

	assert_true(fbdev_format_read(&padded, &bgrx, &format));
	assert_int_equal(format.bytes, 4);
	assert_int_equal(format.red.shift, 8);
	assert_int_equal(format.blue.shift, 24);
}

static void pixels_that_we_cannot_draw_are_refused(void **state)
{
	struct fb_fix_screeninfo planar = padded, indexed = padded;
	struct fb_var_screeninfo shallow = bgrx, reversed = bgrx, grey = bgrx;
	struct pixel_format format;

	planar.type = FB_TYPE_PLANES;
	indexed.visual = FB_VISUAL_PSEUDOCOLOR;
	shallow.bits_per_pixel = 24;
	reversed.red.msb_right = 1;
	grey.green.length = 0;
	assert_false(fbdev_format_read(&planar, &bgrx, &format));
	assert_false(fbdev_format_read(&indexed, &bgrx, &format));
	assert_false(fbdev_format_read(&padded, &shallow, &format));
	assert_false(fbdev_format_read(&padded, &reversed, &format));
	assert_false(fbdev_format_read(&padded, &grey, &format));
}

static void a_screen_that_reaches_past_its_memory_is_refused(void **state)
{
	struct fb_var_screeninfo last = bgrx, low = bgrx, wide = bgrx;

	last.yoffset = 240;
	last.xoffset = 5;
	low.yoffset = 241;
	wide.xoffset = 6;
	assert_true(fbdev_format_fits(&padded, &last));
	assert_false(fbdev_format_fits(&padded, &low));
	assert_false(fbdev_format_fits(&padded, &wide));
}

static void panning_needs_a_step_that_divides_the_height_and_room(void **state)
{
	struct fb_fix_screeninfo fixed = padded, coarse = padded, small = padded;

	fixed.ypanstep = 0;
	coarse.ypanstep = 32;
	small.smem_len--;
	assert_true(fbdev_format_can_pan(&padded, &bgrx, 2));
	assert_false(fbdev_format_can_pan(&padded, &bgrx, 3));
	assert_false(fbdev_format_can_pan(&fixed, &bgrx, 2));
	assert_false(fbdev_format_can_pan(&coarse, &bgrx, 2));
	assert_false(fbdev_format_can_pan(&small, &bgrx, 2));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_channels_are_those_that_the_driver_reports),
		cmocka_unit_test(pixels_that_we_cannot_draw_are_refused),
		cmocka_unit_test(a_screen_that_reaches_past_its_memory_is_refused),
		cmocka_unit_test(panning_needs_a_step_that_divides_the_height_and_room),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
