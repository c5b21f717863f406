#include <string.h>
#include <uchar.h>

#include "tests/unit/config/fixture.h"

#define CLEAN "[animation]\nminimum-time = 2s\nfile = /é春😀.gif\n[output DP-1]\nrotate = 90\n"

static void assert_same_as_clean(const void *data, size_t size)
{
	char clean[2000];

	snprintf(clean, sizeof(clean), "%s", printed(load(CLEAN)));
	assert_string_equal(printed(load_bytes(data, size)), clean);
	assert_no_faults();
}

static void files_as_people_save_them(void **state)
{
	static const char *const texts[] = {
		"\ufeff" CLEAN,
		"\ufeff# first\n\ufeff" CLEAN,
		"# caf\xe9\n" CLEAN "rotate = 90 ; caf\xe9",
		"[animation]\r\nminimum-time = 2s\r\nfile = /é春😀.gif\r\n[output DP-1]\r\nrotate = "
		"90",
		"[animation]\rminimum-time = 2s\rfile = /é春😀.gif\r[output DP-1]\rrotate = 90\r",
		"[ANIMATION]\nMinimum_Time=2S\nFILE=/é春😀.gif\n[Output DP-1]\nRotate: 90\n",
		" [ animation ] # a\n  minimum-time = 2s\n\t\tfile\t=\t/é春😀.gif \n [output  "
		"\"DP-1\"];b\n"
		"\u00a0rotate\u00a0=\u300090\u00a0\n",
		CLEAN "[animation]\nintro = # none\noutro = \"\"\n;[x\n[output.DP-1]\n[power]\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		assert_same_as_clean(texts[i], strlen(texts[i]));
}

static void assert_wide_text_is_read(const void *text, size_t size, size_t unit)
{
	uint8_t bytes[400];

	size -= unit; /* the NUL */
	for (int swapped = 0; swapped <= 1; swapped++) {
		for (size_t i = 0; i < size; i++)
			bytes[i] = ((const uint8_t *)text)[swapped ? i ^ (unit - 1) : i];
		assert_same_as_clean(bytes, size);
		assert_same_as_clean(bytes + unit, size - unit);
	}
}

static void wide_encodings_in_both_orders_with_and_without_a_mark(void **state)
{
	static const char16_t utf16[] = u"\ufeff" CLEAN;
	static const char32_t utf32[] = U"\ufeff" CLEAN;

	assert_wide_text_is_read(utf16, sizeof(utf16), sizeof(*utf16));
	assert_wide_text_is_read(utf32, sizeof(utf32), sizeof(*utf32));
}

static void broken_encodings_name_their_line(void **state)
{
	static const char16_t lone_surrogate[] = u"\ufeff[animation]\nfile = \xd800";
	static const char zeroed_end[] = "[animation]\nloop = 2\n\0\0\0";

	load("[animation]\nfile = caf\xe9.gif\n");
	assert_one_fault("a.conf:2: ", "\"caf\\xe9.gif\" is not UTF-8");
	load_bytes(lone_surrogate, sizeof(lone_surrogate) - 2);
	assert_one_fault("a.conf:2: ", "not UTF-8");
	assert_int_equal(load_bytes(zeroed_end, sizeof(zeroed_end))->animation.loop, 2);
	assert_one_fault("a.conf:3: ", "NUL byte");
	load("GIF89a\1\1\n\1\n");
	assert_one_fault("a.conf: ", "is a GIF");
}

static void long_lines_and_names_are_whole(void **state)
{
	const struct config *config = load("# %0100000d = x\n[playlist %0200d]\nitem = /%04000d\n"
					   "%5000sorder = shuffle%5000s# note\n",
					   1, 2, 3, "", "");

	assert_no_faults();
	assert_int_equal(strlen(config->playlists[0].name), 200);
	assert_int_equal(strlen(config->playlists[0].items.items[0].path), 4001);
	assert_int_equal(config->playlists[0].order, ORDER_SHUFFLE);

	load("[animation]\nfile = /%05000d\n", 0);
	assert_one_fault("a.conf:2: ", "at most 4095 bytes");
	load("[output %0256d]\n", 0);
	assert_one_fault("a.conf:1: ", "at most 255 bytes");
}

static void a_file_may_have_one_mebibyte(void **state)
{
	const int padding = (1 << 20) - (int)strlen("[animation]\nloop = 2");

	assert_int_equal(load("[animation]\nloop = 2%*s", padding, "")->animation.loop, 2);
	assert_no_faults();
	load("[animation]\nloop = 2%*s", padding + 1, "");
	assert_one_fault("a.conf: ", "1 MiB");
}

static void mistakes_get_their_line_and_a_way_out(void **state)
{
	static const char *const cases[][2] = {
		{ "[display]\nscael = fit",
		  "unknown key \"scael\" in [display]: did you mean \"scale\"?" },
		{ "[display]\nrotation = 90", "did you mean \"rotate\"?" },
		{ "[overlay]\ntext-colur = #fff", "did you mean \"text-color\"?" },
		{ "[playlist p]\nfile = a.gif", "did you mean \"item\"?" },
		{ "[animation]\nmaximum-time = 1s", "choose from file" },
		{ "[power]\noff = Sun", "choose from on" },
		{ "[animation]\nmin = 1s", "did you mean \"minimum-time\"?" },
		{ "[control]\nxyzzy = 1", "choose from socket, group" },
		{ "[animation]\nscale = fit", "it belongs in [display]" },
		{ "[output A]\nvt = 2", "it belongs in [display]" },
		{ "\n[dispaly]\nscale = fit\nnonsense", "did you mean \"display\"?" },
		{ "\r\n[playlist]", "[playlist NAME]" },
		{ "\n[display DP-1]", "[output NAME]" },
		{ "\n[playlist Summer Sale]", "one word" },
		{ "\n[display", "expected [SECTION]" },
		{ "\n[display] scale = fit", "on a line of its own" },
		{ "\nscale = fit", "needs a [SECTION] above it" },
		{ "[display]\nscale fit", "expected KEY = VALUE" },
		{ "[display]\nplaylist = day nigth\n[playlist day]\n[playlist night]",
		  "there is no [playlist nigth]: did you mean \"night\"?" },
		{ "[output A]\nplaylist = Day\n[playlist day]", "did you mean \"day\"?" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		load("%s", cases[i][0]);
		assert_one_fault("a.conf:2: ", cases[i][1]);
	}
}

static void every_fault_is_listed_and_the_rest_holds(void **state)
{
	const struct config *config = load("[display]\nx\nscale = fill\ny\nscale = z\nrotate = 90");

	assert_int_equal(faults.count, 3);
	assert_contains(faults.items[1], "a.conf:4: ");
	assert_int_equal(config->display.scale, SCALE_FILL);
	assert_int_equal(config->display.rotate, 90);
}

static void the_list_of_faults_has_an_end(void **state)
{
	char junk[2000];

	for (size_t i = 0; i < sizeof(junk); i++)
		junk[i] = i % 2 ? '\n' : 'x';
	load_bytes(junk, sizeof(junk));
	assert_int_equal(faults.count, 101);
	assert_contains(faults.items[100], "a.conf:101: there are more");
}

static void a_lost_when_never_means_always(void **state)
{
	static const char *const lines[] = {
		"when = Fry", "item a[1]\nwhen = never", "wehn = Fri",     "hours = 9-17",
		"when Fri",   "when 08:00-09:00",        "when = Fri\xa0",
	};

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		assert_contains(printed(load("[playlist p]\n%s", lines[i])), "when = never\n");
	assert_contains(printed(load("[playlist p]\nwhen = Mon\nwhen = Fry")),
			"when = Mon\nexcept");
}

static void lost_opening_hours_leave_the_sign_lit(void **state)
{
	static const char *const lines[] = { "on = Mon-Fry", "onn = Mon", "on Mon" };

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		assert_contains(printed(load("[power]\non = Sat\n%s\non = Sun", lines[i])),
				"on = always\n");
}

static void keys_under_a_bad_heading_go_nowhere(void **state)
{
	static const char *const headings[] = { "[playlist b", "playlist b]", "playlist b",
						"[playlst b]" };

	for (size_t i = 0; i < ARRAY_SIZE(headings); i++) {
		const struct config *config = load("[playlist a]\n%s\nitem = b.gif", headings[i]);

		assert_int_equal(config->playlists[0].items.count, 0);
		assert_one_fault("a.conf:2: ", "");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(files_as_people_save_them),
		cmocka_unit_test(wide_encodings_in_both_orders_with_and_without_a_mark),
		cmocka_unit_test(broken_encodings_name_their_line),
		cmocka_unit_test(long_lines_and_names_are_whole),
		cmocka_unit_test(a_file_may_have_one_mebibyte),
		cmocka_unit_test(mistakes_get_their_line_and_a_way_out),
		cmocka_unit_test(every_fault_is_listed_and_the_rest_holds),
		cmocka_unit_test(the_list_of_faults_has_an_end),
		cmocka_unit_test(a_lost_when_never_means_always),
		cmocka_unit_test(lost_opening_hours_leave_the_sign_lit),
		cmocka_unit_test(keys_under_a_bad_heading_go_nowhere),
	};

	return cmocka_run_group_tests(tests, fixture_setup, fixture_teardown);
}
