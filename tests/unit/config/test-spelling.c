#include "common/macros.h"
#include "common/spelling.h"
#include "tests/unit/unit.h"

static const char *suggest(const char *word)
{
	static const char *const known[] = {
		"stop",      "status",     "set",          "next",    "pause", "reload",
		"no",        "90",         "menu1",        "lunch",   "fill",  "install-splash",
		"bar-width", "bar-height", "minimum-time", "enabled", "file",  "stop",
	};
	struct spelling spelling = { .word = word };

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		spelling_consider(&spelling, known[i]);
	return spelling.nearest ? spelling.nearest : "";
}

static void slips_and_abbreviations_get_their_word(void **state)
{
	static const char *const cases[][2] = {
		{ "sotp", "stop" },   { "tsop", "stop" },
		{ "stopp", "stop" },  { "stats", "status" },
		{ "pawse", "pause" }, { "rel", "reload" },
		{ "Menu1", "menu1" }, { "minimun-tim", "minimum-time" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(suggest(cases[i][0]), cases[i][1]);
}

static void other_words_and_ties_get_none(void **state)
{
	static const char *const words[] = {
		"skip",     "step", "start", "get",   "text",   "unpause",          "unload",
		"on",       "-90",  "80",    "menu2", "brunch", "uninstall-splash", "maximum-time",
		"disabled", "bar",  "fil",   "",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		assert_string_equal(suggest(words[i]), "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(slips_and_abbreviations_get_their_word),
		cmocka_unit_test(other_words_and_ties_get_none),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
