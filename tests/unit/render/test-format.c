#include "tests/unit/unit.h"

#include "tests/unit/render/fixture.h"

/* Long enough for vector code and its remainder. */
#define WIDTH 67

static void test_a_colour_is_packed_and_read_back(void **state)
{
	static const uint32_t color = 0xfffc8010;
	const struct {
		struct pixel_format format;
		uint8_t bytes[4];
		uint32_t read_back;
	} cases[] = {
		{ PIXEL_FORMAT_XRGB8888, { 0x10, 0x80, 0xfc, 0xff }, color },
		{ { 4, { 16, 8 }, { 8, 8 }, { 0, 8 }, true }, { 0xff, 0xfc, 0x80, 0x10 }, color },
		{ { 4, { 0, 8 }, { 8, 8 }, { 16, 8 } }, { 0xfc, 0x80, 0x10, 0xff }, color },
		{ { 4, { 24, 8 }, { 16, 8 }, { 8, 8 } }, { 0xff, 0x10, 0x80, 0xfc }, color },
		{ { 4, { 20, 10 }, { 10, 10 }, { 0, 10 } }, { 0x40, 0x08, 0x38, 0xff }, color },
		{ PIXEL_FORMAT_RGB888, { 0x10, 0x80, 0xfc }, color },
		{ { 3, { 0, 8 }, { 8, 8 }, { 16, 8 } }, { 0xfc, 0x80, 0x10 }, color },
		{ { 3, { 16, 8 }, { 8, 8 }, { 0, 8 }, true }, { 0xfc, 0x80, 0x10 }, color },
		{ PIXEL_FORMAT_RGB565, { 0x02, 0xfc }, 0xffff8210 },
		{ { 2, { 11, 5 }, { 5, 6 }, { 0, 5 }, true }, { 0xfc, 0x02 }, 0xffff8210 },
		{ { 2, { 10, 5 }, { 5, 5 }, { 0, 5 } }, { 0x02, 0xfe }, 0xffff8410 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct settings settings = plain_settings(WIDTH, 2);
		size_t size = cases[i].format.bytes;

		settings.target.format = cases[i].format;
		settings.row_padding = i % 3;
		settings.output.scale = SCALE_STRETCH;

		struct screen screen =
			screen_showing(&settings, (struct picture){ &color, 1, 1, 1 });
		const uint8_t *second_row = screen.surface.pixels + screen.surface.stride;

		for (int x = 0; x < WIDTH; x++) {
			assert_memory_equal(second_row + (size_t)x * size, cases[i].bytes, size);
			assert_int_equal(screen_pixel(&screen, x, 1), cases[i].read_back);
		}
		screen_destroy(&screen);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_a_colour_is_packed_and_read_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
