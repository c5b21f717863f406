#include "daemon/playlist/when.h"

#define SECONDS_PER_DAY 86400
#define THURSDAY 4              /* the first day of 1970 */
#define DAYS_PER_ERA 146097     /* 400 years */
#define DAYS_FROM_YEAR_0 719468 /* from 1 March to 1970 */

/*
 * A local time. Periods are compared with that alone, so an hour
 * that daylight saving skips never holds, and one that it repeats holds twice.
 */
struct reading {
	int64_t day; /* since 1970 */
	int second;  /* of that day */
	long utc_offset;
};

static struct reading read_clock(time_t now)
{
	struct tm local;
	long utc_offset = localtime_r(&now, &local) ? local.tm_gmtoff : 0;
	int64_t seconds = (int64_t)now + utc_offset;
	int64_t day = seconds / SECONDS_PER_DAY - (seconds % SECONDS_PER_DAY < 0);

	return (struct reading){ day, (int)(seconds - day * SECONDS_PER_DAY), utc_offset };
}

/* By hand, since gmtime() cannot pass 2038 where time_t has 32 bits. Years start in March here. */
static int yearly_day(int64_t day)
{
	int64_t in_era = ((day + DAYS_FROM_YEAR_0) % DAYS_PER_ERA + DAYS_PER_ERA) % DAYS_PER_ERA;
	int64_t year = (in_era - in_era / 1460 + in_era / 36524 - in_era / 146096) / 365;
	int in_year = (int)(in_era - (year * 365 + year / 4 - year / 100));
	int month = (5 * in_year + 2) / 153;

	return YEARLY_DAY((month + 2) % 12 + 1, in_year - (153 * month + 2) / 5 + 1);
}

static bool has_date(const struct period *period, int64_t day)
{
	if (period->is_yearly)
		day = yearly_day(day);
	if (period->first_day > period->last_day)
		return day >= period->first_day || day <= period->last_day;
	return day >= period->first_day && day <= period->last_day;
}

/* `minute` counts from the start of `day`, and may run into the next. */
static bool period_covers(const struct period *period, int64_t day, int minute)
{
	int weekday = (int)((day % 7 + 7 + THURSDAY) % 7);

	return period->weekdays >> weekday & 1 && minute >= period->start_minute &&
	       minute < period->end_minute && has_date(period, day);
}

static bool covers(const struct when *when, int64_t day, int minute)
{
	for (size_t i = 0; i < when->count; i++) {
		if (period_covers(&when->periods[i], day, minute))
			return true;
	}
	return false;
}

static bool covers_whole_day(const struct when *when, int64_t day)
{
	for (size_t i = 0; i < when->count; i++) {
		if (period_covers(&when->periods[i], day, 0) &&
		    when->periods[i].end_minute == MINUTES_PER_DAY)
			return true;
	}
	return false;
}

/* A night belongs to its first day, so a holiday also closes the night that would start on it. */
static bool holds(const struct when *when, const struct when *except, struct reading clock)
{
	int minute = clock.second / 60, night_minute = minute + MINUTES_PER_DAY;
	int64_t today = clock.day, yesterday = today - 1;

	if (covers(except, today, minute) || covers(except, yesterday, night_minute))
		return false;
	return when->count == 0 || covers(when, today, minute) ||
	       (covers(when, yesterday, night_minute) && !covers_whole_day(except, yesterday));
}

bool when_holds(const struct when *when, const struct when *except, time_t now)
{
	return holds(when, except, read_clock(now));
}

/* The first second of the day after `second` at which a period starts or ends, or midnight. */
static int next_edge(const struct when *when, int second)
{
	int next = SECONDS_PER_DAY;

	for (size_t i = 0; i < when->count; i++) {
		int start = when->periods[i].start_minute * 60;
		int end = when->periods[i].end_minute % MINUTES_PER_DAY * 60;

		if (start > second)
			next = MIN(next, start);
		if (end > second)
			next = MIN(next, end);
	}
	return next;
}

/* The first time up to `last` at which the zone's offset is not that of `first`, or `last`. */
static time_t next_offset_change(time_t first, time_t last)
{
	long utc_offset = read_clock(first).utc_offset;

	if (read_clock(last).utc_offset == utc_offset)
		return last;
	while (last - first > 1) {
		time_t middle = first + (last - first) / 2;

		if (read_clock(middle).utc_offset == utc_offset)
			first = middle;
		else
			last = middle;
	}
	return last;
}

/* An answer can change only at an edge, or where the clock itself is put forward or back. */
time_t when_next_change(const struct when *when, const struct when *except, time_t now,
			time_t limit)
{
	struct reading clock = read_clock(now);
	bool held = holds(when, except, clock);

	while ((when->count || except->count) && now < limit) {
		time_t step = MIN(next_edge(when, clock.second), next_edge(except, clock.second)) -
			      clock.second;

		now = next_offset_change(now, now + MIN(step, limit - now));
		clock = read_clock(now);
		if (holds(when, except, clock) != held)
			return now;
	}
	return limit;
}
