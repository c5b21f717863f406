#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/command.h"
#include "daemon/control/reader.h"
#include "tests/unit/unit.h"

/* One pixel, and a comment that would be a command if it were read as lines. */
#define GIF_BODY                                                                                   \
	"GIF89a\1\0\1\0\x80\0\0\0\0\0\xff\xff\xff!\xfe\7\nquit;\n\0,\0\0\0\0\1\0\1\0\0\2\2D\1\0"
#define GIF GIF_BODY ";"

#define check(input, expected) check_bytes(input, sizeof(input) - 1, expected)

static void describe(struct reader *reader, enum reading reading, const struct error *error,
		     FILE *log)
{
	if (reading == READ_LINE) {
		char *line = reader_take_line(reader);

		fprintf(log, "[%.20s]", line);
		free(line);
	} else if (reading == READ_GIF) {
		char bytes[sizeof(GIF)];
		int fd = reader_take_gif(reader);

		assert_int_equal(pread(fd, bytes, sizeof(bytes), 0), sizeof(GIF) - 1);
		assert_memory_equal(bytes, GIF, sizeof(GIF) - 1);
		close(fd);
		fputs("<gif>", log);
	} else if (reading == READ_CAPABILITY_ENQUIRY) {
		fputs("<enquiry>", log);
	} else if (reading != READ_NOTHING) {
		fprintf(log, "<%s: %s>", reading == READ_BROKEN ? "broken" : "refused",
			error->text);
	}
}

static void check_in_pieces(const char *input, size_t size, size_t piece, const char *expected)
{
	char text[512] = "";
	FILE *log = fmemopen(text, sizeof(text), "w");
	enum reading reading = READ_NOTHING;
	struct reader reader = { 0 };
	struct error error;

	for (size_t done = 0, used; done < size && reading != READ_BROKEN; done += used) {
		reading =
			reader_feed(&reader, input + done, MIN(piece, size - done), &used, &error);
		assert_in_range(used, 1, piece);
		describe(&reader, reading, &error, log);
	}
	if (reading != READ_BROKEN)
		describe(&reader, reader_end(&reader, &error), &error, log);
	reader_finish(&reader);
	fclose(log);
	assert_string_equal(text, expected);
}

static void check_bytes(const char *input, size_t size, const char *expected)
{
	for (size_t piece = size > 1000 ? 1000 : 1; piece < size; piece += 1 + piece / 4)
		check_in_pieces(input, size, piece, expected);
	check_in_pieces(input, size, size, expected);
}

static void finds_lines(void **state)
{
	check("pause\n\nseek 3\r\nlast", "[pause][][seek 3\r][last]");
	check("a\0b\nc\n", "<refused: the line holds a NUL byte>[c]");
}

static void a_line_may_be_64_kib_and_no_more(void **state)
{
	static char line[REQUEST_MAX_LENGTH + 2];

	memset(line, 'a', sizeof(line));
	line[sizeof(line) - 1] = '\n';
	check_bytes(line + 1, sizeof(line) - 1, "[aaaaaaaaaaaaaaaaaaaa]");
	check_bytes(line, sizeof(line), "<broken: the request line is past the limit of 64 KiB>");
}

static void sequences_need_no_line_end_and_may_have_one(void **state)
{
	check("\033[>0g\033[>0g\r\nstatus\n", "<enquiry><enquiry>[status]");
	check("\033[>3gx\n\033\na\033[>0g\n", "[\033[>3gx][\033][a\033[>0g]");
}

static void a_gif_ends_at_its_trailer(void **state)
{
	check("\033[>1g" GIF "pause\n\033[>1g" GIF "\n", "<gif>[pause]<gif>");
	check("\033[>1g" GIF_BODY, "<broken: the GIF ends after 45 bytes, before its trailer>");
	check("\033[>1gstatus\nstatus\n",
	      "<broken: what follows the escape sequence is not a GIF>");
}

static void a_gif_for_the_printer_is_passed_over(void **state)
{
#define NO_PRINTER "<refused: there is no printer; ESC[>1g shows a GIF on the screen>"
	check("\033[>2g" GIF "status\n", NO_PRINTER "[status]");
	check("\033[>2gstatus\n", NO_PRINTER "[status]");
}

static void a_gif_may_be_1_gib_and_no_more(void **state)
{
	struct reader reader = { 0 };
	struct error error;
	size_t used;

	reader_feed(&reader, "\033[>1g", 5, &used, &error);
	reader.gif_size = FGIF_MAX_FILE_SIZE - 5;
	assert_int_equal(reader_feed(&reader, "GIF89", 5, &used, &error), READ_NOTHING);
	assert_int_equal(reader_feed(&reader, "a", 1, &used, &error), READ_BROKEN);
	assert_string_equal(error.text, "the GIF is past the limit of 1 GiB");
	reader_finish(&reader);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(finds_lines),
		cmocka_unit_test(a_line_may_be_64_kib_and_no_more),
		cmocka_unit_test(sequences_need_no_line_end_and_may_have_one),
		cmocka_unit_test(a_gif_ends_at_its_trailer),
		cmocka_unit_test(a_gif_for_the_printer_is_passed_over),
		cmocka_unit_test(a_gif_may_be_1_gib_and_no_more),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
