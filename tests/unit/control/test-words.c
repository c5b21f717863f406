#include <stdlib.h>
#include <string.h>

#include "common/words.h"
#include "tests/unit/unit.h"

/* `expected` is the words, each in brackets, or the error. */
static void check_split(const char *text, const char *expected)
{
	char line[256], joined[256] = "";
	struct error error;
	size_t count = 0;

	snprintf(line, sizeof(line), "%s", text);
	char **words = words_split(line, &count, &error);
	for (size_t i = 0; words && i < count; i++)
		sprintf(strchr(joined, '\0'), "[%s]", words[i]);
	assert_string_equal(words ? joined : error.text, expected);
	free(words);
}

static void splits_at_blanks(void **state)
{
	check_split("", "");
	check_split(" \t\r", "");
	check_split("a b c", "[a][b][c]");
	check_split("  seek \t 3\r", "[seek][3]");
}

static void takes_quotes_away_as_a_shell_does(void **state)
{
	check_split("'a b' \"c d\" e\\ f", "[a b][c d][e f]");
	check_split("a'b'\"c\"$'d'", "[abcd]");
	check_split("'' \"\"", "[][]");
	check_split("'a\\b' \"a\\b\\\"\\\\\\$\"", "[a\\b][a\\b\"\\$]");
	check_split("'it'\\''s'", "[it's]");
	check_split("$'a\\nb\\t\\'\\\\\\x41\\1011\\E'", "[a\nb\t'\\AA1\033]");
}

static void expands_nothing(void **state)
{
	check_split("$HOME ~ * `id` #1a2b3c ; $", "[$HOME][~][*][`id`][#1a2b3c][;][$]");
}

static void refuses_what_is_unfinished(void **state)
{
	check_split("a 'b", "the line ends before the closing '");
	check_split("\"b\\\"", "the line ends before the closing \"");
	check_split("a\\", "the line ends in a backslash");
	check_split("$'\\", "$'...' holds an unknown escape or a NUL");
	check_split("$'\\x00'", "$'...' holds an unknown escape or a NUL");
	check_split("$'\\q'", "$'...' holds an unknown escape or a NUL");
}

static void every_pair_of_bytes_survives_quoting(void **state)
{
	for (int first = 1; first < 256; first++) {
		char *line = NULL;
		size_t length, count;
		struct error error;
		FILE *stream = open_memstream(&line, &length);

		for (int second = 0; second < 256; second++) {
			words_quote(stream, (char[]){ (char)first, (char)second, '\0' });
			fputc(' ', stream);
		}
		words_quote(stream, "");
		fclose(stream);
		assert_null(strchr(line, '\n'));

		char **words = words_split(line, &count, &error);
		assert_int_equal(count, 257);
		for (int second = 0; second < 256; second++)
			assert_string_equal(words[second],
					    ((char[]){ (char)first, (char)second, '\0' }));
		assert_string_equal(words[256], "");
		free(words);
		free(line);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(splits_at_blanks),
		cmocka_unit_test(takes_quotes_away_as_a_shell_does),
		cmocka_unit_test(expands_nothing),
		cmocka_unit_test(refuses_what_is_unfinished),
		cmocka_unit_test(every_pair_of_bytes_survives_quoting),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
