#include "tests/unit/unit.h"

#include "daemon/playlist/order.h"

static void names_sort_as_people_count(void **state)
{
	static const char *const sorted[] = {
		"01.gif",
		"1.gif",
		"2.gif",
		"10.gif",
		"99999999999999999999998.gif",
		"99999999999999999999999.gif",
		"A.gif",
		"a.gif",
		"a2.gif",
		"a10.gif",
		"a10b.gif",
		"B.GIF",
		"\xc3\xa9.gif",
	};

	for (size_t i = 0; i < ARRAY_SIZE(sorted); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(sorted); j++) {
			int difference = natural_compare(sorted[i], sorted[j]);

			assert_int_equal((difference > 0) - (difference < 0), (i > j) - (i < j));
		}
	}
}

static void hidden_and_unfinished_files_are_passed_over(void **state)
{
	static const char *const passed[] = { "._a.gif", ".a.gif.Xk3s", "a.gif.part", "a.gif~",
					      "a.TMP",   "#a.gif#",     "~$a.gif",    "thumbs.db" };
	static const char *const taken[] = {
		"a.gif", "A.GIF", "a", "a.jpg", "#1.gif", "a.tmp.gif"
	};

	for (size_t i = 0; i < ARRAY_SIZE(passed); i++)
		assert_true(name_is_passed_over(passed[i]));
	for (size_t i = 0; i < ARRAY_SIZE(taken); i++)
		assert_false(name_is_passed_over(taken[i]));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(names_sort_as_people_count),
		cmocka_unit_test(hidden_and_unfinished_files_are_passed_over),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
