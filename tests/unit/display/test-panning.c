/*
 * A framebuffer that pans as most drivers do: the ioctl returns at once, and the screen changes at
 * the next vblank. The model takes the worst case, in which that is a whole refresh away.
 */
#include <errno.h>
#include <linux/fb.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/unit/display/viewer.h"

enum {
	WIDTH = 80,
	HEIGHT = 40,
	STRIDE = WIDTH * 4,
	FRAMES = 6
};

static struct {
	int fd;
	struct fb_var_screeninfo variable;
	int64_t refresh;
	uint32_t old_row;
	int64_t latches_at;
} model;

static uint32_t scanned_row(void)
{
	return clock_now() < model.latches_at ? model.old_row : model.variable.yoffset;
}

static int answer(unsigned request, void *argument)
{
	static const struct fb_fix_screeninfo fixed = { .id = "model",
							.visual = FB_VISUAL_TRUECOLOR,
							.smem_len = 2 * HEIGHT * STRIDE,
							.line_length = STRIDE,
							.ypanstep = 1 };

	switch (request) {
	case FBIOGET_FSCREENINFO:
		*(struct fb_fix_screeninfo *)argument = fixed;
		return 0;
	case FBIOGET_VSCREENINFO:
		*(struct fb_var_screeninfo *)argument = model.variable;
		return 0;
	case FBIOPAN_DISPLAY:
		model.old_row = scanned_row();
		model.variable.yoffset = ((struct fb_var_screeninfo *)argument)->yoffset;
		model.latches_at = clock_now() + model.refresh;
		return 0;
	default:
		errno = ENOTTY;
		return -1;
	}
}

int __wrap_ioctl(int fd, unsigned request, ...); /* NOLINT(bugprone-reserved-identifier) */

int __wrap_ioctl(int fd, unsigned request, ...) /* NOLINT(bugprone-reserved-identifier) */
{
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);
	return answer(request, argument);
}

static uint8_t scanned_grey(void)
{
	uint8_t grey = 0;

	assert_int_equal(pread(model.fd, &grey, 1, (off_t)scanned_row() * STRIDE), 1);
	return grey;
}

static void check_frames(uint32_t pixclock, int64_t refresh)
{
	char path[32];

	model.fd = memfd_create("fb", 0);
	assert_int_equal(ftruncate(model.fd, (off_t)2 * HEIGHT * STRIDE), 0);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", model.fd);
	model.refresh = refresh;
	model.variable = (struct fb_var_screeninfo){ .xres = WIDTH,
						     .yres = HEIGHT,
						     .yres_virtual = 2 * HEIGHT,
						     .bits_per_pixel = 32,
						     .red = { 16, 8 },
						     .green = { 8, 8 },
						     .blue = { 0, 8 },
						     .pixclock = pixclock,
						     .left_margin = 100 - WIDTH,
						     .vsync_len = 100 - HEIGHT };
	viewer.grey = 1;
	viewer_start(&(struct device){ .kind = DEVICE_FBDEV, .path = path });
	assert_true(viewer_describes("panning"));

	for (unsigned frame = 1; frame < FRAMES; frame++) {
		run_until(viewer.presented == frame);
		assert_int_equal(scanned_grey(), frame);
		viewer.grey++;
		assert_true(viewer_present(viewer.outputs[0], (struct rect){ 0 }));
	}
	run_until(viewer.presented == FRAMES);
	assert_true(viewer_is_asleep());
}

static int tear_down(void **state)
{
	viewer_stop();
	return close(model.fd);
}

/* 100 x 100 pixel clocks of 4 microseconds. */
static void a_half_is_not_drawn_on_until_the_other_is_scanned_out(void **state)
{
	check_frames(4000000, 40 * MILLISECOND);
}

static void a_driver_that_reports_no_timings_is_given_the_time_of_50_hz(void **state)
{
	check_frames(0, 20 * MILLISECOND);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(a_half_is_not_drawn_on_until_the_other_is_scanned_out,
					  tear_down),
		cmocka_unit_test_teardown(
			a_driver_that_reports_no_timings_is_given_the_time_of_50_hz, tear_down),
	};

	/* As in the daemon. The coarse clock would let a timer fire early. */
	setenv("EVENT_PRECISE_TIMER", "1", 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
