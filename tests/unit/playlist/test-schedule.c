#include <stdlib.h>
#include <string.h>

#include "daemon/playlist/schedule.h"
#include "daemon/playlist/when.h"
#include "tests/unit/config/fixture.h"

#define DAY ((time_t)86400)

/* Rules in place of names, so that no zone file is needed. */
#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"
#define SANTIAGO "<-04>4<-03>,M9.1.6/24,M4.1.6/24"
#define LORD_HOWE "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0"

static void set_zone(const char *zone)
{
	assert_int_equal(setenv("TZ", zone, 1), 0);
	tzset();
}

/* Such as "2026-12-21 07:30 +01". */
static time_t at(const char *text)
{
	struct tm fields = { 0 };
	const char *offset = strptime(text, "%Y-%m-%d %H:%M", &fields);

	assert_non_null(offset);
	assert_int_equal(strlen(offset), strlen(" +01"));
	return timegm(&fields) - strtol(offset, NULL, 10) * 3600;
}

/* The times are a start, where the power is off, then every change of the next four days. */
#define assert_changes(on, ...) check_changes(on, (const char *[]){ __VA_ARGS__, NULL })

static void check_changes(const char *on, const char *const *times)
{
	const struct config *config = load("[power]\non = %s", on);
	time_t now = at(times[0]), limit = now + 4 * DAY;

	assert_no_faults();
	for (bool holds = false; *times++; holds = !holds) {
		time_t next =
			when_next_change(&config->power_on, &config->power_except, now, limit);

		assert_int_equal(next, *times ? at(*times) : limit);
		assert_int_equal(when_holds(&config->power_on, &config->power_except, now), holds);
		assert_int_equal(when_holds(&config->power_on, &config->power_except, next - 1),
				 holds);
		now = next;
	}
}

static void hours_and_weekdays_are_local(void **state)
{
	set_zone(BERLIN);
	assert_changes("Mon,Wed 07:30-21:00", "2026-12-21 00:00 +01", "2026-12-21 07:30 +01",
		       "2026-12-21 21:00 +01", "2026-12-23 07:30 +01", "2026-12-23 21:00 +01");
	assert_changes("Sat-Mon", "2026-12-25 12:00 +01", "2026-12-26 00:00 +01",
		       "2026-12-29 00:00 +01");
	set_zone("<+0545>-5:45");
	assert_changes("Mon", "2026-12-20 00:00 +00", "2026-12-20 18:15 +00",
		       "2026-12-21 18:15 +00");
}

static void a_night_belongs_to_its_first_day(void **state)
{
	set_zone(BERLIN);
	assert_changes("Fri 22:00-02:00", "2026-12-25 01:00 +01", "2026-12-25 22:00 +01",
		       "2026-12-26 02:00 +01");
	assert_changes("2026-12-31 22:00-02:00", "2026-12-31 01:00 +01", "2026-12-31 22:00 +01",
		       "2027-01-01 02:00 +01");
}

static void date_ranges_include_both_ends(void **state)
{
	set_zone(BERLIN);
	assert_changes("2028-02-28..2028-03-01", "2028-02-27 12:00 +01", "2028-02-28 00:00 +01",
		       "2028-03-02 00:00 +01");
}

static void periods_that_touch_are_no_change(void **state)
{
	set_zone(BERLIN);
	assert_changes("Mon 08:00-12:00\non = Mon 12:00-00:00\non = Tue 00:00-01:00",
		       "2026-12-21 00:00 +01", "2026-12-21 08:00 +01", "2026-12-22 01:00 +01");
	assert_changes("never", "2026-12-21 00:00 +01");
}

static void a_skipped_hour_never_comes(void **state)
{
	set_zone(BERLIN);
	assert_changes("Sun 02:30-04:00", "2027-03-27 12:00 +01", "2027-03-28 03:00 +02",
		       "2027-03-28 04:00 +02");
	assert_changes("Sat 22:00-02:30", "2027-03-27 12:00 +01", "2027-03-27 22:00 +01",
		       "2027-03-28 03:00 +02");
	assert_changes("Sun 02:10-02:50", "2027-03-27 12:00 +01");
}

static void a_repeated_hour_comes_twice(void **state)
{
	set_zone(BERLIN);
	assert_changes("Sun 02:10-02:50", "2026-10-24 12:00 +02", "2026-10-25 02:10 +02",
		       "2026-10-25 02:50 +02", "2026-10-25 02:10 +01", "2026-10-25 02:50 +01");
	assert_changes("Sun 01:00-03:00", "2026-10-24 12:00 +02", "2026-10-25 01:00 +02",
		       "2026-10-25 03:00 +01");
}

static void the_next_change_is_the_first_minute_that_differs(void **state)
{
	static const char *const changeovers[][2] = {
		{ BERLIN, "2027-03-27 00:00 +00" },    { BERLIN, "2026-10-24 00:00 +00" },
		{ SANTIAGO, "2026-09-05 00:00 +00" },  { SANTIAGO, "2026-04-04 00:00 +00" },
		{ LORD_HOWE, "2026-10-03 00:00 +00" }, { LORD_HOWE, "2026-04-04 00:00 +00" },
	};
	unsigned int seed = 1;

	for (size_t round = 0; round < 120; round++) {
		const char *const *changeover = changeovers[round % ARRAY_SIZE(changeovers)];
		int start = (88 + rand_r(&seed) % 24) % 96,
		    end = (start + 1 + rand_r(&seed) % 12) % 96;
		const struct config *config =
			load("[power]\non = Sat-Sun %d:%02d-%d:%02d", start / 4, start % 4 * 15,
			     end / 4, end % 4 * 15);
		time_t now = at(changeover[1]), limit = now + 2 * DAY;

		assert_no_faults();
		set_zone(changeover[0]);
		while (now < limit) {
			time_t next = when_next_change(&config->power_on, &config->power_except,
						       now + 1, limit);
			bool held = when_holds(&config->power_on, &config->power_except, now);

			while (now < limit &&
			       when_holds(&config->power_on, &config->power_except, now) == held)
				now += 60;
			assert_int_equal(next, now);
		}
	}
}

static void yearly_dates_come_every_year(void **state)
{
	set_zone(BERLIN);
	assert_changes("Dec 31..Jan 1", "2026-12-30 00:00 +01", "2026-12-31 00:00 +01",
		       "2027-01-02 00:00 +01");
	assert_changes("Dec 31 22:00-02:00", "2030-12-30 00:00 +01", "2030-12-31 22:00 +01",
		       "2031-01-01 02:00 +01");
	assert_changes("Feb 29", "2028-02-27 12:00 +01", "2028-02-29 00:00 +01",
		       "2028-03-01 00:00 +01");
	assert_changes("Feb 29", "2027-02-27 12:00 +01");
	assert_changes("Feb 29..Mar 1", "2027-02-27 12:00 +01", "2027-03-01 00:00 +01",
		       "2027-03-02 00:00 +01");
}

/* Every day up to 2200 or the end of time_t, which takes in 2000 and 2100. */
static void yearly_dates_agree_with_gmtime(void **state)
{
	static const struct {
		const char *typed;
		int first, last; /* as MMDD */
	} ranges[] = {
		{ "Dec 25", 1225, 1225 },       { "Dec 1-24", 1201, 1224 },
		{ "Dec 24..Jan 2", 1224, 102 }, { "Feb 29", 229, 229 },
		{ "Mar 1..Feb 28", 301, 228 },
	};
	const time_t days = sizeof(time_t) > 4 ? 84000 : INT32_MAX / DAY;

	set_zone("UTC0");
	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		const struct config *config = load("[power]\non = %s", ranges[i].typed);
		int first = ranges[i].first, last = ranges[i].last;

		for (time_t now = 0; now < days * DAY; now += DAY) {
			struct tm fields;
			int date = (gmtime_r(&now, &fields)->tm_mon + 1) * 100;

			date += fields.tm_mday;
			assert_int_equal(when_holds(&config->power_on, &config->power_except, now),
					 first <= last ? date >= first && date <= last
						       : date >= first || date <= last);
		}
	}
}

static void except_wins_over_on(void **state)
{
	set_zone(BERLIN);
	assert_changes("9-17\nexcept = Dec 25-26\nexcept = Dec 24 12-24", "2026-12-24 00:00 +01",
		       "2026-12-24 09:00 +01", "2026-12-24 12:00 +01", "2026-12-27 09:00 +01",
		       "2026-12-27 17:00 +01");
	assert_changes("\nexcept = Dec 25", "2026-12-25 12:00 +01", "2026-12-26 00:00 +01");
	assert_changes("always\nexcept = Fri 22:00-02:00", "2026-12-25 23:00 +01",
		       "2026-12-26 02:00 +01");
}

/* A bar's hours, stated anew from the fields of gmtime(). */
static bool bar_is_open(time_t now)
{
	time_t evening = now - (time_t)2 * 3600;
	struct tm today, opened;

	gmtime_r(&now, &today);
	gmtime_r(&evening, &opened);
	if ((today.tm_mon == 11 && today.tm_mday == 25) ||
	    (opened.tm_mon == 11 && opened.tm_mday == 25))
		return false;
	if (today.tm_wday == 0 && today.tm_hour == 19)
		return false;
	return opened.tm_hour >= 16 && opened.tm_wday != 1;
}

static void except_agrees_with_gmtime(void **state)
{
	const struct config *config =
		load("[power]\non = Tue-Sun 6pm-2am\nexcept = Dec 25\nexcept = Sun 7-8pm");
	const struct when *on = &config->power_on, *except = &config->power_except;
	time_t now = at("2026-01-01 00:00 +00"), limit = at("2033-01-01 00:00 +00");

	set_zone("UTC0");
	while (now < limit) {
		time_t next = when_next_change(on, except, now, limit);
		bool is_open = bar_is_open(now);

		for (; now < limit && bar_is_open(now) == is_open; now += 3600)
			assert_int_equal(when_holds(on, except, now), is_open);
		assert_int_equal(next, now);
	}
}

static const char *playing(const struct schedule *schedule, const char *output, const char *time)
{
	const char *name = schedule_choose(schedule, NULL, output, at(time)).playlist->name;

	return name ? name : "[animation]";
}

static void each_output_gets_its_playlist(void **state)
{
	const struct config *config =
		load("[output A]\nplaylist = monday menu\n[output B]\nplaylist = monday\n"
		     "[output C]\nplaylist = gone\n"
		     "[playlist base]\nitem = a\n[playlist evening]\nitem = b\nwhen = 18:00-23:00\n"
		     "[playlist menu]\nitem = c\n[playlist monday]\nitem = d\nwhen = Mon\n"
		     "[playlist broken]\nitem = e\nwhen = Fry\n[playlist empty]\n");
	struct schedule *schedule = schedule_create(config, NULL, NULL);

	set_zone("UTC0");
	assert_string_equal(playing(schedule, "A", "2026-12-21 12:00 +00"), "monday");
	assert_string_equal(playing(schedule, "A", "2026-12-22 12:00 +00"), "menu");
	assert_string_equal(playing(schedule, "B", "2026-12-22 12:00 +00"), "[animation]");
	assert_string_equal(playing(schedule, "C", "2026-12-21 12:00 +00"), "[animation]");
	assert_string_equal(playing(schedule, "D", "2026-12-21 12:00 +00"), "base");
	assert_string_equal(playing(schedule, "D", "2026-12-21 19:00 +00"), "evening");
	assert_int_equal(schedule_next_change(schedule, at("2026-12-21 23:00 +00"),
					      at("2027-01-01 00:00 +00")),
			 at("2026-12-22 00:00 +00"));
	schedule_destroy(schedule);
}

static void expect_choice(const struct schedule *schedule, const struct overrides *overrides,
			  enum reason reason, const char *path)
{
	struct choice choice = schedule_choose(schedule, overrides, "A", 0);

	assert_int_equal(choice.reason, reason);
	assert_string_equal(choice.playlist ? choice.playlist->entries[0].path : "", path);
}

static void a_choice_gives_its_reason(void **state)
{
	const struct config *config = load(
		"[animation]\nfile = /a\nshutdown = /s\n[playlist p]\nitem = /p\nwhen = Mon\n");
	struct playlist *files = playlist_from_paths((char *[]){ "/f" }, 1);
	struct schedule *plain = schedule_create(config, NULL, NULL);
	struct schedule *with_files = schedule_create(config, files, plain);
	struct overrides overrides = { 0 };

	set_zone("UTC0");
	expect_choice(plain, &overrides, REASON_NO_PLAYLIST_NOW, "/a");
	plain->is_shutdown = true;
	expect_choice(plain, &overrides, REASON_NO_PLAYLIST_NOW, "/s");
	expect_choice(with_files, &overrides, REASON_COMMAND_LINE, "/f");
	overrides_set(&overrides, REASON_STOP, NULL, 2);
	overrides_set(&overrides, REASON_PLAY, files, 1);
	expect_choice(plain, &overrides, REASON_STOP, "");
	overrides_clear(&overrides, REASON_STOP, 3);
	expect_choice(plain, &overrides, REASON_PLAY, "/f");
	assert_ptr_equal(plain->playlists[BUILTIN_PLAYLISTS],
			 with_files->playlists[BUILTIN_PLAYLISTS]);

	overrides_finish(&overrides);
	schedule_destroy(with_files);
	schedule_destroy(plain);
	playlist_unref(files);
}

static void a_clock_that_was_never_set_has_weekdays_too(void **state)
{
	const struct config *config = load("[power]\non = Wed");

	set_zone("EST5");
	assert_true(when_holds(&config->power_on, &config->power_except, 0));
	assert_int_equal(when_next_change(&config->power_on, &config->power_except, 0, DAY),
			 5 * 3600);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hours_and_weekdays_are_local),
		cmocka_unit_test(a_night_belongs_to_its_first_day),
		cmocka_unit_test(date_ranges_include_both_ends),
		cmocka_unit_test(periods_that_touch_are_no_change),
		cmocka_unit_test(a_skipped_hour_never_comes),
		cmocka_unit_test(a_repeated_hour_comes_twice),
		cmocka_unit_test(the_next_change_is_the_first_minute_that_differs),
		cmocka_unit_test(yearly_dates_come_every_year),
		cmocka_unit_test(yearly_dates_agree_with_gmtime),
		cmocka_unit_test(except_wins_over_on),
		cmocka_unit_test(except_agrees_with_gmtime),
		cmocka_unit_test(each_output_gets_its_playlist),
		cmocka_unit_test(a_choice_gives_its_reason),
		cmocka_unit_test(a_clock_that_was_never_set_has_weekdays_too),
	};

	return cmocka_run_group_tests(tests, fixture_setup, fixture_teardown);
}
