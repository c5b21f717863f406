#include "tests/unit/unit.h"

#include "tests/unit/render/fixture.h"

static int allocations, failing_allocation;

/* NOLINTBEGIN(bugprone-reserved-identifier, bugprone-macro-parentheses): the linker's names */
#define WRAP(name, parameters, arguments)                                                          \
	void *__real_##name parameters;                                                            \
	void *__wrap_##name parameters;                                                            \
	void *__wrap_##name parameters                                                             \
	{                                                                                          \
		return ++allocations == failing_allocation ? NULL : __real_##name arguments;       \
	}

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(strdup, (const char *text), (text))
/* NOLINTEND(bugprone-reserved-identifier, bugprone-macro-parentheses) */

static void test_drawing_allocates_nothing(void **state)
{
	for (uint32_t seed = 0; seed < 200; seed++) {
		random_seed(seed);

		struct settings settings = random_settings();
		struct scene scene = random_scene();
		struct screen screen = screen_create(&settings);

		allocations = 0;
		view_set_overlay(screen.view,
				 &(struct overlay){ .progress = seed % 2 ? 50 : NO_PROGRESS });
		screen_draw(&screen, &scene);
		assert_int_equal(allocations, 0);
		screen_destroy(&screen);
		scene_free(&scene);
	}
}

static void test_any_allocation_of_a_view_may_fail(void **state)
{
	struct settings settings = plain_settings(8, 8);

	allocations = 0;
	view_destroy(view_create(&settings.target, &settings.output, &settings.overlay));
	assert_true(allocations > 0);
	for (failing_allocation = allocations; failing_allocation > 0; failing_allocation--) {
		allocations = 0;
		assert_null(view_create(&settings.target, &settings.output, &settings.overlay));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_drawing_allocates_nothing),
		cmocka_unit_test(test_any_allocation_of_a_view_may_fail),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
