#include "tests/unit/unit.h"

#include <string.h>

#include "tests/unit/render/fixture.h"

static void change_pixels(struct picture picture, struct rect rect)
{
	for (int y = rect.y; y < rect.y + rect.height; y++)
		for (int x = rect.x; x < rect.x + rect.width; x++)
			((uint32_t *)picture.pixels)[y * picture.width + x] = random_pixel();
}

static void test_drawing_the_damage_equals_drawing_everything(void **state)
{
	for (uint32_t seed = 0; seed < 2000; seed++) {
		random_seed(seed);

		struct settings settings = random_settings();
		struct scene scene = random_scene();
		struct screen partial = screen_create(&settings), full = screen_create(&settings);
		struct rect damage = random_rect(scene.picture.width, scene.picture.height);

		screen_draw(&partial, &scene);
		change_pixels(scene.picture, damage);
		view_draw(partial.view, &scene,
			  view_map_damage(partial.view, &scene.picture, damage), &partial.surface);
		screen_draw(&full, &scene);
		if (memcmp(partial.surface.pixels, full.surface.pixels, screen_size(&full)) != 0)
			fail_msg("seed %u", seed);
		screen_destroy(&partial);
		screen_destroy(&full);
		scene_free(&scene);
	}
}

static void test_an_area_is_written_whole_and_alone(void **state)
{
	for (uint32_t seed = 0; seed < 500; seed++) {
		random_seed(seed);

		struct settings settings = random_settings();
		struct scene scene = random_scene();
		struct screen partial = screen_create(&settings), full = screen_create(&settings);
		struct rect area = random_rect(settings.target.width, settings.target.height);

		view_draw(partial.view, &scene, area, &partial.surface);
		memset(full.surface.pixels, 0, screen_size(&full));
		screen_draw(&full, &scene);
		for (size_t i = 0; i < screen_size(&full); i++) {
			struct rect pixel = { (int)(i % full.surface.stride /
						    full.surface.format.bytes),
					      (int)(i / full.surface.stride), 1, 1 };
			bool outside = rect_empty(rect_intersection(pixel, area));

			if (partial.surface.pixels[i] !=
			    (outside ? UNTOUCHED : full.surface.pixels[i]))
				fail_msg("seed %u at %d,%d", seed, pixel.x, pixel.y);
		}
		screen_destroy(&partial);
		screen_destroy(&full);
		scene_free(&scene);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_drawing_the_damage_equals_drawing_everything),
		cmocka_unit_test(test_an_area_is_written_whole_and_alone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
