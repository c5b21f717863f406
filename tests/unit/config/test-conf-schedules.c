/* Schedules as people type them, and as they are printed. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/period.h"
#include "tests/unit/config/fixture.h"

struct example {
	const char *typed;
	const char *result; /* the periods as printed, or a part of the fault */
};

static const struct example hours[] = {
	{ "5:30-9:30pm", "17:30-21:30" },
	{ "05:30-09:30 PM", "17:30-21:30" },
	{ "05:30-9:30pm", "05:30-21:30" },
	{ "5-9pm", "17:00-21:00" },
	{ "9-5pm", "09:00-17:00" },
	{ "9:00-5pm", "09:00-17:00" },
	{ "9-9pm", "09:00-21:00" },
	{ "11-2pm", "11:00-14:00" },
	{ "12-2pm", "12:00-14:00" },
	{ "9-12pm", "09:00-12:00" },
	{ "7-11am", "07:00-11:00" },
	{ "12:30-6am", "00:30-06:00" },
	{ "11:00-2am", "11:00-02:00" },
	{ "17:30-9:30pm", "17:30-21:30" },
	{ "9am-5", "09:00-17:00" },
	{ "5:30pm-9:30", "17:30-21:30" },
	{ "10pm-2", "22:00-02:00" },
	{ "6pm-07:00", "18:00-07:00" },
	{ "9-17", "09:00-17:00" },
	{ "9-12", "09:00-12:00" },
	{ "22-6", "22:00-06:00" },
	{ "0-24", "always" },
	{ "9:00-5:00", "09:00-05:00" },
	{ "9.30-17", "09:30-17:00" },
	{ "1.12-23.12", "01:12-23:12" },
	{ "09:00:00-17:00:00", "09:00-17:00" },
	{ "9a.m.-5p.m.", "09:00-17:00" },
	{ "9 A.M. – 5 P.M.", "09:00-17:00" },
	{ "9a-5p", "09:00-17:00" },
	{ "930am-530pm", "09:30-17:30" },
	{ "9am to 5pm.", "09:00-17:00" },
	{ "from 9 to 17", "09:00-17:00" },
	{ "between 9 and 5pm", "09:00-17:00" },
	{ "9 o’clock till 5pm", "09:00-17:00" },
	{ "11am-noon", "11:00-12:00" },
	{ "9-12 noon", "09:00-12:00" },
	{ "noon-5", "12:00-17:00" },
	{ "6pm until midnight", "18:00-24:00" },
	{ "12-midnight", "12:00-24:00" },
	{ "midnight-6", "00:00-06:00" },
	{ "0900-1700", "09:00-17:00" },
	{ "2000-2200", "20:00-22:00" },
	{ "900-1700 hrs", "09:00-17:00" },
	{ "9h-17h", "09:00-17:00" },
	{ "9h30-24h", "09:30-24:00" },
	{ "9 h 30 - 17 h 45", "09:30-17:45" },
	{ "9-17 Uhr", "09:00-17:00" },
	{ "until 11am", "00:00-11:00" },
	{ "after 17:30", "17:30-24:00" },
	{ "5pm onwards", "17:00-24:00" },
	{ "9:00-12:00, 14:00-18:00", "09:00-12:00 | 14:00-18:00" },
	{ "8-12/14-18", "08:00-12:00 | 14:00-18:00" },
	{ "9h-12h 14h-18h", "09:00-12:00 | 14:00-18:00" },
	{ "11:30am-2pm & 5-9pm", "11:30-14:00 | 17:00-21:00" },
	{ "before 9am and after 5pm", "00:00-09:00 | 17:00-24:00" },
	{ "24/7", "always" },
	{ "24 hours", "always" },
};

static const struct example weekdays[] = {
	{ "weekdays", "Mon-Fri" },
	{ "Weekends only", "Sat-Sun" },
	{ "daily", "always" },
	{ "every day 9-17", "09:00-17:00" },
	{ "Mon-Fri daily", "Mon-Fri" },
	{ "Sat & Sun", "Sat-Sun" },
	{ "Sat+Sun", "Sat-Sun" },
	{ "Mon/Wed/Fri", "Mon,Wed,Fri" },
	{ "Monday through Friday", "Mon-Fri" },
	{ "from Mon. to Fri.", "Mon-Fri" },
	{ "on Tues, Weds, and Thurs", "Tue-Thu" },
	{ "every Sunday", "Sun" },
	{ "Saturdays", "Sat" },
	{ "M-F 9a-5p", "Mon-Fri 09:00-17:00" },
	{ "Sat (9-5pm)", "Sat 09:00-17:00" },
	{ "Mo-Th", "Mon-Thu" },
	{ "Mon-Fri: 9am-5pm", "Mon-Fri 09:00-17:00" },
	{ "Mon - Fri - 9-17", "Mon-Fri 09:00-17:00" },
	{ "Mon-Fri until 11am", "Mon-Fri 00:00-11:00" },
	{ "9-17 on weekdays", "Mon-Fri 09:00-17:00" },
	{ "Mon-Fri 9-17, Sat 10-14", "Mon-Fri 09:00-17:00 | Sat 10:00-14:00" },
	{ "Mon-Fri 9-17; Sat 10-14", "Mon-Fri 09:00-17:00 | Sat 10:00-14:00" },
	{ "9-17 Mon-Fri, 10-14 Sat", "Mon-Fri 09:00-17:00 | Sat 10:00-14:00" },
	{ "Mon 8-12, 14-18 Sat, Sun all day", "Mon 08:00-12:00 | Mon 14:00-18:00 | Sat-Sun" },
	{ "Mon 9-17 ; Sat 10:00-14:00", "Mon 09:00-17:00" },
	{ "Mon 9-17 #lunch", "Mon 09:00-17:00" },
};

static const struct example dates[] = {
	{ "2026/12/24", "2026-12-24" },
	{ "2026.12.24", "2026-12-24" },
	{ "24.12.2026", "2026-12-24" },
	{ "1. 5. 2027", "2027-05-01" },
	{ "24.12.26", "2026-12-24" },
	{ "12/24/2026", "2026-12-24" },
	{ "12/24/26", "2026-12-24" },
	{ "24/12/2026", "2026-12-24" },
	{ "24-12-2026", "2026-12-24" },
	{ "05/05/2027", "2027-05-05" },
	{ "Dec 24, 2026", "2026-12-24" },
	{ "24th December 2026", "2026-12-24" },
	{ "24-Dec-2026", "2026-12-24" },
	{ "2026 Dec 24", "2026-12-24" },
	{ "Thursday, December 24th, 2026", "2026-12-24 Thu" },
	{ "12/24/2026 - 01/02/2027", "2026-12-24..2027-01-02" },
	{ "01.12.2026-24.12.2026", "2026-12-01..2026-12-24" },
	{ "1.-24.12.2026", "2026-12-01..2026-12-24" },
	{ "Dec 1-24, 2026", "2026-12-01..2026-12-24" },
	{ "Dec 24 - Jan 2, 2027", "2026-12-24..2027-01-02" },
	{ "24 Dec 2026 to 2 Jan", "2026-12-24..2027-01-02" },
	{ "Dec 24 & 31, 2026", "2026-12-24 | 2026-12-31" },
	{ "February 2027", "2027-02-01..2027-02-28" },
	{ "from 1 Dec 2026", "2026-12-01.." },
	{ "until Dec 24, 2026", "..2026-12-24" },
	{ "2026-12-24, 2026-12-31", "2026-12-24 | 2026-12-31" },
	{ "2026-12-24 9-17", "2026-12-24 09:00-17:00" },
	{ "2026-12-24 until 14:00", "2026-12-24 00:00-14:00" },

	{ "Dec 25", "Dec 25" },
	{ "25 December", "Dec 25" },
	{ "the 1st of May", "May 1" },
	{ "Sept. 3rd every year", "Sep 3" },
	{ "25.12.", "Dec 25" },
	{ "12/25", "Dec 25" },
	{ "Feb 29", "Feb 29" },
	{ "Dec 1..Dec 24", "Dec 1..Dec 24" },
	{ "Dec 1-24", "Dec 1..Dec 24" },
	{ "1-24 Dec", "Dec 1..Dec 24" },
	{ "1st-24th December", "Dec 1..Dec 24" },
	{ "1.12.-23.12.", "Dec 1..Dec 23" },
	{ "Dec 24..Jan 2", "Dec 24..Jan 2" },
	{ "December", "Dec 1..Dec 31" },
	{ "Nov-Feb", "Nov 1..Feb 29" },
	{ "Dec 25, Jan 1", "Dec 25 | Jan 1" },
	{ "Dec 24, 25 and 31", "Dec 24 | Dec 25 | Dec 31" },
	{ "Dec 25 Dec 26", "Dec 25 | Dec 26" },
	{ "24/25 Dec", "Dec 24 | Dec 25" },
	{ "Dec 24, 27-31", "Dec 24 | Dec 27..Dec 31" },
	{ "Dec 24 9-12", "Dec 24 09:00-12:00" },
	{ "Dec 24, 9-12", "Dec 24 09:00-12:00" },
	{ "Dec 24: 9-12", "Dec 24 09:00-12:00" },
	{ "9-12 Dec 24", "Dec 24 09:00-12:00" },
	{ "24 Dec 9-12", "Dec 24 09:00-12:00" },
	{ "1-24 Dec 9am-5pm", "Dec 1..Dec 24 09:00-17:00" },
	{ "Dec 31 2000-2300", "Dec 31 20:00-23:00" },
	{ "Dec 24 - 10am-2pm", "Dec 24 10:00-14:00" },
	{ "Jun-Aug 9-17", "Jun 1..Aug 31 09:00-17:00" },
	{ "9-17 in June", "Jun 1..Jun 30 09:00-17:00" },
	{ "Sundays in December", "Dec 1..Dec 31 Sun" },
	{ "Dec 1-24, Mon-Fri, 9-17", "Dec 1..Dec 24 Mon-Fri 09:00-17:00" },
	{ "Mon-Fri 9-17, Dec 26 10-14", "Mon-Fri 09:00-17:00 | Dec 26 10:00-14:00" },
	{ "Dec 25; Dec 24 14-24", "Dec 25 | Dec 24 14:00-24:00" },
};

static const struct example refused[] = {
	{ "9-5", "\"9-5\" could mean 09:00-17:00 or 09:00-05:00" },
	{ "Mon 9:30-5", "\"9:30-5\" could mean 09:30-17:00 or 09:30-05:00" },
	{ "9-12, 2-5", "\"2-5\" could mean 14:00-17:00 or 02:00-05:00" },
	{ "10-2am", "could mean 10:00-02:00 or 22:00-02:00" },
	{ "6-midnight", "could mean 06:00-24:00 or 18:00-24:00" },
	{ "after 5", "could mean 05:00-24:00 or 17:00-24:00" },
	{ "2026-2027", "could mean years or hours" },
	{ "03/04/2026", "could mean 3 April 2026 (2026-04-03) or 4 March 2026 (2026-03-04)" },
	{ "03-04-2026", "could mean 3 April 2026 (2026-04-03) or 4 March 2026 (2026-03-04)" },
	{ "24/12/26", "could mean 24 December 2026 (2026-12-24) or 26 December 2024" },
	{ "1/5", "could mean 1 May or 5 January" },
	{ "Mon 24/7", "could mean always or July 24" },
	{ "Dec 1-5, 10-15", "\"10-15\" could mean days of the month or hours" },
	{ "7-9, 14-16 Dec", "\"7-9\" could mean days of the month or hours" },
	{ "9-17 Dec 1-24", "\"9-17\" could mean days of the month or hours" },
	{ "7-7", "could mean 07:00-19:00 or all day" },
	{ "Mon 9-17, Dec 25", "days that are both, or either" },
	{ "until 15.12", "could mean a date or a time of day" },
	{ "Dec 25 / Sun", "days that are both, or either" },
	{ "Sun, Dec 25", "days that are both, or either" },
	{ "weekends and Dec 1-24", "days that are both, or either" },
	{ "Dec 24, Dec 31 2026", "\"Dec 24\" could mean every year or" },
	{ "Dec Mon-Fri 9-17, Sat 10-14", "\"Sat\" could mean in \"Dec\" or all year" },
	{ "Mon 9-17 ;Sat 10-14", "could start a comment or more hours" },

	{ "Mon-Fry", "\"Fry\" is not understood here" },
	{ "Mon-Firday", "\"Firday\" is not understood; did you mean \"Friday\"?" },
	{ "25 Decmber", "did you mean \"December\"?" },
	{ "lunes à viernes", "\"lunes\" is not understood here" },
	{ "Mon à Fri", "\"à\" is not understood here" },
	{ "Mon-Sat 9-17, Sun closed", "days off go in the key except" },
	{ "Mon 08:00-12:00 Tue", "\"Tue\" has no hours of its own" },
	{ "Mon-Fri; 9-17", "\"9-17\" has no days of its own" },
	{ "Mon 9-17, Sat 10-25", "\"25\" is not a time of day" },
	{ "08:00-24:01", "\"24:01\" is not a time of day" },
	{ "08:5-09:00", "\"08:5\" is not a time of day" },
	{ "9am-13am", "\"13am\" is not a time of day" },
	{ "24:00-02:00", "write 00:00" },
	{ "08:00-08:00", "all day is 00:00-24:00" },
	{ "Mon 9am", "\"9am\" is neither a date nor hours" },
	{ "Fri 6pm to Sun 10pm", "hours cannot end at \"Sun\"" },
	{ "daily 9-17, Sun 10-14", "\"Sun 10-14\" has hours that the line holds already" },
	{ "before Dec 24 2026", "\"before\" is only for hours" },
	{ "1.12-24.12", "a date with no year ends in a dot" },
	{ "from 9am, until 5pm", "overlap" },
	{ "9am-", "it ends too soon" },
	{ "2100-02-29", "2100-02 has no day 29" },
	{ "Feb 30", "February has no day 30" },
	{ "2026-13-01", "there is no month 13" },
	{ "12.24.2026", "there is no month 24" },
	{ "13/13/2026", "is not a date with the day first" },
	{ "1969-12-31", "the year is not from 1970" },
	{ "2026-12-24..2026-12-01", "before the first" },
	{ "Dec 24-2", "before the first" },
	{ "from Dec 1", "\"Dec 1\" comes every year" },
	{ "Mon, Dec 24, 2026", "\"Dec 24, 2026\" is a Thursday" },
};

static void assert_periods(const struct when *when, const struct example *example)
{
	char text[400] = "";
	FILE *stream = fmemopen(text, sizeof(text), "w");

	for (size_t i = 0; i < when->count; i++) {
		fputs(i ? " | " : "", stream);
		period_print(&when->periods[i], stream);
	}
	assert_int_equal(fclose(stream), 0);
	if (strcmp(text, example->result) != 0)
		fail_msg("\"%s\" gives \"%s\", not \"%s\"", example->typed, text, example->result);
}

static void assert_accepted(const struct example *examples, size_t count)
{
	for (const struct example *e = examples; e < examples + count; e++) {
		const struct config *config = load("[power]\non = %s\n", e->typed);

		assert_no_faults();
		assert_periods(&config->power_on, e);
		assert_round_trip(config);
	}
}

static void hours_give_their_value(void **state)
{
	assert_accepted(hours, ARRAY_SIZE(hours));
}

static void weekdays_give_their_value(void **state)
{
	assert_accepted(weekdays, ARRAY_SIZE(weekdays));
}

static void dates_give_their_value(void **state)
{
	assert_accepted(dates, ARRAY_SIZE(dates));
}

static void a_refused_line_says_why_and_adds_nothing(void **state)
{
	for (const struct example *e = refused; e < refused + ARRAY_SIZE(refused); e++) {
		const struct config *config = load("[power]\nexcept = Wed\nexcept = %s", e->typed);

		assert_one_fault("a.conf:3: except cannot be ", e->result);
		assert_periods(&config->power_except, &(struct example){ e->typed, "Wed" });
	}
}

static void a_line_that_passes_the_limit_adds_nothing(void **state)
{
	char lines[1023 * 20] = "";

	for (int i = 0, length = 0; i < 1023; i++)
		length += sprintf(lines + length, "when = Jan 1 %d\n", 2000 + i);

	const struct config *config = load("[playlist p]\n%swhen = 8-12, 14-18", lines);
	assert_one_fault("a.conf:1025: ", "the limit is 1024 periods");
	assert_int_equal(config->playlists[0].when.count, 1023);
}

static int random_yearly_day(unsigned int *seed)
{
	int month = 1 + rand_r(seed) % 12;

	return YEARLY_DAY(month, 1 + rand_r(seed) % days_in_month(2000, month));
}

static void set_random_days(struct period *period, unsigned int *seed)
{
	int last_day = days_since_1970(9999, 12, 31), shape = rand_r(seed) % 4;
	int day = rand_r(seed) % (rand_r(seed) % 2 ? last_day : 40000);

	period->is_yearly = rand_r(seed) % 2;
	if (period->is_yearly) {
		period->first_day = random_yearly_day(seed);
		period->last_day = shape ? random_yearly_day(seed) : period->first_day;
		return;
	}
	period->first_day = shape == 1 ? INT_MIN : day;
	if (shape != 2)
		period->last_day = day + (shape ? rand_r(seed) % (last_day - day + 1) : 0);
}

static struct period random_period(unsigned int *seed)
{
	struct period period = period_always;
	int step = rand_r(seed) % 2 ? 60 : 1, steps = MINUTES_PER_DAY / step;

	if (rand_r(seed) % 4)
		set_random_days(&period, seed);
	if (rand_r(seed) % 2)
		period.weekdays = (uint8_t)(1 + rand_r(seed) % EVERY_DAY);
	if (rand_r(seed) % 4) {
		period.start_minute = rand_r(seed) % steps * step;
		period.end_minute = period.start_minute + (1 + rand_r(seed) % (steps - 1)) * step;
	}
	return period;
}

static void any_schedule_prints_as_lines_that_read_back_the_same(void **state)
{
	unsigned int seed = 1;

	for (int round = 0; round < 20; round++) {
		struct config config = *load("[power]");
		struct when made = { 0 };
		struct error error;

		while (made.count < 200) {
			struct period period = random_period(&seed);

			assert_true(when_add(&made, &period, &error));
		}
		config.power_on = config.power_except = made;

		const struct config *read = load("%s", printed(&config));
		assert_no_faults();
		assert_int_equal(read->power_on.count, made.count);
		assert_int_equal(read->power_except.count, made.count);
		for (size_t i = 0; i < made.count; i++) {
			assert_true(period_equals(&read->power_on.periods[i], &made.periods[i]));
			assert_true(
				period_equals(&read->power_except.periods[i], &made.periods[i]));
		}
		free(made.periods);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hours_give_their_value),
		cmocka_unit_test(weekdays_give_their_value),
		cmocka_unit_test(dates_give_their_value),
		cmocka_unit_test(a_refused_line_says_why_and_adds_nothing),
		cmocka_unit_test(a_line_that_passes_the_limit_adds_nothing),
		cmocka_unit_test(any_schedule_prints_as_lines_that_read_back_the_same),
	};

	return cmocka_run_group_tests(tests, fixture_setup, fixture_teardown);
}
