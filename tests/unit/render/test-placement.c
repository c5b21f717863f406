#include "tests/unit/unit.h"

#include <stdlib.h>

#include "tests/unit/render/fixture.h"

#define RED 0xffff0000u

/* The part of the screen that a red picture of this size covers. */
static struct rect covered(const struct settings *settings, int width, int height, double aspect)
{
	struct picture picture = noise_picture(width, height);
	struct rect box = { 0 };

	for (int i = 0; i < width * height; i++)
		((uint32_t *)picture.pixels)[i] = RED;
	picture.pixel_aspect = aspect;

	struct screen screen = screen_showing(settings, picture);

	for (int y = 0; y < screen.surface.height; y++) {
		for (int x = 0; x < screen.surface.width; x++) {
			if (screen_pixel(&screen, x, y) == RED)
				box = rect_union(box, (struct rect){ x, y, 1, 1 });
			else
				assert_int_equal(screen_pixel(&screen, x, y), BACKGROUND);
		}
	}
	screen_destroy(&screen);
	free((void *)picture.pixels);
	return box;
}

static void test_each_setting_puts_the_picture_in_its_place(void **state)
{
	/* On a screen of 100x60. */
	static const struct {
		int width, height;
		struct output_config output;
		struct rect expected;
		double aspect;
	} cases[] = {
		{ 16, 16, { .scale = SCALE_FIT }, { 20, 0, 60, 60 } },
		{ 300, 100, { .scale = SCALE_FIT }, { 0, 13, 100, 33 } },
		{ 16384, 1, { .scale = SCALE_FIT }, { 0, 29, 100, 1 } },
		{ 1, 1, { .scale = SCALE_FILL }, { 0, 0, 100, 60 } },
		{ 1, 16384, { .scale = SCALE_FILL }, { 0, 0, 100, 60 }, 4 },
		{ 7, 90, { .scale = SCALE_STRETCH }, { 0, 0, 100, 60 } },
		{ 16, 16, { .scale = SCALE_SHRINK }, { 42, 22, 16, 16 } },
		{ 120, 120, { .scale = SCALE_SHRINK }, { 20, 0, 60, 60 } },
		{ 16, 16, { .scale = SCALE_INTEGER }, { 26, 6, 48, 48 } },
		{ 120, 120, { .scale = SCALE_INTEGER }, { 20, 0, 60, 60 } },
		{ 120, 10, { .scale = SCALE_NONE }, { 0, 25, 100, 10 } },
		{ 10, 10, { .scale = SCALE_NONE, .align = { -1, -1 } }, { 0, 0, 10, 10 } },
		{ 10, 10, { .scale = SCALE_NONE, .align = { 1, 0 } }, { 90, 25, 10, 10 } },
		{ 10, 10, { .scale = SCALE_NONE, .align = { 0, 1 } }, { 45, 50, 10, 10 } },
		{ 10, 10, { .margin = { 5 } }, { 25, 5, 50, 50 } },
		{ 10, 10, { .scale = SCALE_FILL, .margin = { 10, true } }, { 10, 6, 80, 48 } },
		{ 10, 10, { .margin = { 30 } }, { 0 } },
		{ 10, 10, { .offset = { { -5 }, { 50, true } } }, { 15, 30, 60, 30 } },
		{ 10, 10, { .offset = { { 1e12 }, { 0 } } }, { 0 } },
		{ 40, 40, { .crop = { 5, 5, 10, 20 } }, { 35, 0, 30, 60 } },
		{ 40, 40, { .crop = { 30, 20, INT32_MAX, 100 } }, { 35, 0, 30, 60 } },
		{ 40, 40, { .crop = { 40, 0, 10, 20 } }, { 20, 0, 60, 60 } },
		{ 10, 10, { .scale = SCALE_NONE }, { 40, 25, 20, 10 }, 2 },
		{ 10, 10, { .scale = SCALE_NONE }, { 45, 20, 10, 20 }, 0.5 },
		{ 10, 10, { .scale = SCALE_FIT }, { 0, 5, 100, 50 }, 2 },
		{ 20, 10, { .align = { 0, -1 }, .rotate = 90 }, { 70, 0, 30, 60 } },
		{ 20, 10, { .align = { 0, -1 }, .rotate = 180 }, { 0, 10, 100, 50 } },
		{ 20, 10, { .align = { 0, -1 }, .rotate = 270 }, { 0, 0, 30, 60 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct settings settings = plain_settings(100, 60);

		settings.output = cases[i].output;
		settings.output.background = BACKGROUND;

		struct rect box = covered(&settings, cases[i].width, cases[i].height,
					  cases[i].aspect > 0 ? cases[i].aspect : 1);
		struct rect expected = cases[i].expected;

		if (box.x != expected.x || box.y != expected.y || box.width != expected.width ||
		    box.height != expected.height)
			fail_msg("case %zu: %dx%d at %d,%d", i, box.width, box.height, box.x,
				 box.y);
	}
}

static void test_automatic_rotation_follows_the_panel(void **state)
{
	struct settings settings = plain_settings(100, 60);

	settings.target.panel_rotation = 90;
	assert_int_equal(covered(&settings, 20, 10, 1).width, 100);
	settings.output.rotate = ROTATE_AUTO;
	assert_int_equal(covered(&settings, 20, 10, 1).width, 30);
}

static void test_damage_reaches_no_further_than_it_must(void **state)
{
	struct settings settings = plain_settings(100, 60);
	struct screen screen = screen_create(&settings);
	struct picture picture = noise_picture(20, 12);
	struct rect mapped = view_map_damage(screen.view, &picture, (struct rect){ 3, 4, 2, 1 });

	assert_memory_equal(&mapped, &((struct rect){ 15, 20, 10, 5 }), sizeof(mapped));
	assert_true(rect_empty(view_map_damage(screen.view, &picture, (struct rect){ 0 })));
	free((void *)picture.pixels);
	screen_destroy(&screen);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_each_setting_puts_the_picture_in_its_place),
		cmocka_unit_test(test_automatic_rotation_follows_the_panel),
		cmocka_unit_test(test_damage_reaches_no_further_than_it_must),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
