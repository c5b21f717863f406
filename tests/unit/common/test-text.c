#include "tests/unit/unit.h"

#include "common/json.h"
#include "common/text.h"

static void assert_escaped(const char *text, size_t room, const char *expected)
{
	char out[64];

	assert_string_equal(text_escape(out, room, text), expected);
}

static void any_script_passes(void **state)
{
	assert_escaped("caf\xc3\xa9 \xe7\x8c\xab \xf0\x9f\x90\x88", 64,
		       "caf\xc3\xa9 \xe7\x8c\xab \xf0\x9f\x90\x88");
}

static void controls_and_invalid_bytes_are_escaped(void **state)
{
	assert_escaped("\x1b[2J\n", 64, "\\x1b[2J\\x0a");
	assert_escaped("\xc2\x9b", 64, "\\xc2\\x9b");
	assert_escaped("\xc0\xaf\xed\xa0\x80\xe7\x8c", 64, "\\xc0\\xaf\\xed\\xa0\\x80\\xe7\\x8c");
}

static void a_cut_falls_between_characters(void **state)
{
	assert_escaped("a\xe7\x8c\xab", 4, "a");
}

static void json_text_is_valid_utf8(void **state)
{
	cJSON *string = json_text("a\xff\0z", 4);

	assert_string_equal(cJSON_GetStringValue(string), "a\xef\xbf\xbd\xef\xbf\xbdz");
	cJSON_Delete(string);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_script_passes),
		cmocka_unit_test(controls_and_invalid_bytes_are_escaped),
		cmocka_unit_test(a_cut_falls_between_characters),
		cmocka_unit_test(json_text_is_valid_utf8),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
