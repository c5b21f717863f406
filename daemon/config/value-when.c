/* Periods of the calendar: [2026-12-01..2026-12-24] [Mon-Fri] [22:00-02:00]. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/array.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define EVERY_DAY 0x7f
#define EXPECTED                                                                                   \
	"always, never, or any of dates, weekdays and hours, such as "                             \
	"2026-12-01..2026-12-24 Mon-Fri 07:30-21:00"

static const struct period always = { INT_MIN, INT_MAX, EVERY_DAY, 0, MINUTES_PER_DAY };
static const struct period never = { INT_MIN, INT_MAX, 0, 0, MINUTES_PER_DAY };

static const char *const weekday_names[] = {
	"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday",
};

static bool scan_range_mark(const char **cursor)
{
	return scan_literal(cursor, "..") || scan_literal(cursor, "-") || scan_word(cursor, "to");
}

static bool starts_date(const char *cursor)
{
	int year;

	return scan_integer(&cursor, 1000, 9999, &year) && *cursor == '-';
}

/* By hand, since time_t may end in 2038. Years start in March here, so the leap day comes last. */
static int days_since_1970(int year, int month, int day)
{
	year -= month <= 2;
	month = (month + 9) % 12;
	return year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day -
	       719469;
}

static bool scan_date(const char **cursor, int *date, struct error *error)
{
	int year, month, day;

	if (!scan_integer(cursor, 1970, 9999, &year) || !scan_literal(cursor, "-") ||
	    !scan_integer(cursor, 1, 12, &month) || !scan_literal(cursor, "-") ||
	    !scan_integer(cursor, 1, 31, &day))
		return error_set(error, "a date is YEAR-MONTH-DAY, such as 2026-12-24");
	*date = days_since_1970(year, month, day);
	if (*date >= days_since_1970(year + month / 12, month % 12 + 1, 1))
		return error_set(error, "%d-%02d has no day %d", year, month, day);
	return true;
}

/* One day, or a range that may be open at either end. */
static bool scan_dates(const char **cursor, struct period *period, struct error *error)
{
	if (scan_literal(cursor, ".."))
		return scan_date(cursor, &period->last_day, error);
	if (!scan_date(cursor, &period->first_day, error))
		return false;

	const char *open_ended = *cursor;
	if (scan_literal(&open_ended, "..") && !starts_date(open_ended))
		*cursor = open_ended;
	else if (!scan_range_mark(cursor))
		period->last_day = period->first_day;
	else if (!scan_date(cursor, &period->last_day, error))
		return false;
	return period->first_day <= period->last_day ||
	       error_set(error, "the last date is before the first");
}

/* Its name, or the first two letters or more of that. */
static bool scan_weekday(const char **cursor, int *weekday)
{
	const char *word = *cursor + strspn(*cursor, " ");
	size_t length = strspn(word, "abcdefghijklmnopqrstuvwxyz");

	for (*weekday = 0; *weekday < 7 && length >= 2; ++*weekday) {
		if (strncasecmp(weekday_names[*weekday], word, length) == 0) {
			*cursor = word + length;
			return true;
		}
	}
	return false;
}

static bool starts_word(const char *cursor)
{
	return islower((unsigned char)cursor[strspn(cursor, " ")]);
}

static bool scan_weekdays(const char **cursor, struct period *period, struct error *error)
{
	period->weekdays = 0;
	do {
		int day, last;

		if (!scan_weekday(cursor, &day))
			return false;
		last = day;
		if (scan_range_mark(cursor) && !scan_weekday(cursor, &last))
			return false;
		for (; day != last; day = (day + 1) % 7)
			period->weekdays |= (uint8_t)(1 << day);
		period->weekdays |= (uint8_t)(1 << last);
		scan_literal(cursor, ",");
	} while (starts_word(*cursor));
	return true;
}

/* 7:30, 07.30, 7:30pm or 7pm. A bare hour is refused: 9-5 would read as 09:00-05:00. */
static bool scan_time(const char **cursor, int *minutes)
{
	int hour, minute = 0;

	if (!scan_integer(cursor, 0, 24, &hour))
		return false;

	const char *mark = *cursor;
	bool has_minutes = (mark[0] == ':' || mark[0] == '.') && isdigit((unsigned char)mark[1]);
	if (has_minutes) {
		*cursor = mark + 1;
		if (!scan_integer(cursor, 0, 59, &minute) || *cursor != mark + 3)
			return false;
	}

	bool afternoon = scan_word(cursor, "pm");
	if (afternoon || scan_word(cursor, "am")) {
		if (hour < 1 || hour > 12)
			return false;
		hour = hour % 12 + (afternoon ? 12 : 0);
	} else if (!has_minutes) {
		return false;
	}
	*minutes = hour * 60 + minute;
	return *minutes <= MINUTES_PER_DAY;
}

static bool scan_hours(const char **cursor, struct period *period, struct error *error)
{
	if (!scan_time(cursor, &period->start_minute) || !scan_range_mark(cursor) ||
	    !scan_time(cursor, &period->end_minute) || period->start_minute == MINUTES_PER_DAY)
		return false;
	if (period->end_minute == period->start_minute)
		return error_set(error, "the hours end when they start; all day is 00:00-24:00");
	if (period->end_minute < period->start_minute)
		period->end_minute += MINUTES_PER_DAY;
	return true;
}

static const struct part {
	const char *name;
	bool (*scan)(const char **cursor, struct period *period, struct error *error);
} parts[] = { { "dates", scan_dates }, { "weekdays", scan_weekdays }, { "hours", scan_hours } };

static size_t next_part(const char *cursor)
{
	if (starts_date(cursor) || scan_literal(&cursor, ".."))
		return 0;
	return starts_word(cursor) ? 1 : 2;
}

static bool read_period(const char *cursor, struct period *period, struct error *error)
{
	bool seen[ARRAY_SIZE(parts)] = { false };

	*period = strcmp(cursor, "never") == 0 ? never : always;
	if (strcmp(cursor, "never") == 0 || strcmp(cursor, "always") == 0)
		return true;
	do {
		size_t part = next_part(cursor);

		if (!parts[part].scan(&cursor, period, error))
			return false;
		if (seen[part])
			return error_set(error, "it has %s twice; repeat the key for the others",
					 parts[part].name);
		seen[part] = true;
		scan_literal(&cursor, ",");
	} while (!scan_at_end(cursor));
	return true;
}

static bool period_equals(const struct period *a, const struct period *b)
{
	return a->first_day == b->first_day && a->last_day == b->last_day &&
	       a->weekdays == b->weekdays && a->start_minute == b->start_minute &&
	       a->end_minute == b->end_minute;
}

static bool append_period(struct when *when, const struct period *period)
{
	struct period *periods = array_grow(when->periods, when->count, sizeof(*periods));

	if (!periods)
		return false;
	periods[when->count++] = *period;
	when->periods = periods;
	return true;
}

static bool has_period(const struct when *when, const struct period *period)
{
	for (size_t i = 0; i < when->count; i++) {
		if (period_equals(&when->periods[i], period))
			return true;
	}
	return false;
}

static bool parse_when(const struct value *value, void *field, struct error *error)
{
	struct when *when = field;
	struct period period;

	if (!read_period(value->folded, &period, error))
		return false;
	if (has_period(when, &period))
		return true;
	if (when->count >= MAX_LIST_LENGTH)
		return error_set(error, "the limit is %d periods", MAX_LIST_LENGTH);
	return append_period(when, &period) || error_no_memory(error);
}

/* With no period at all, a playlist meant for one evening would play all year. */
static bool pass_over_when(void *field)
{
	struct when *when = field;

	return when->count > 0 || append_period(when, &never);
}

/* The skipped line may have been the opening hours, so keep the screen on. */
static bool pass_over_power_on(void *field)
{
	value_clear(&type_power_on, field);
	return append_period(field, &always);
}

static void print_date(int date, FILE *stream)
{
	int year = 1970 + date / 366, month = 12;

	while (days_since_1970(year + 1, 1, 1) <= date)
		year++;
	while (days_since_1970(year, month, 1) > date)
		month--;
	fprintf(stream, "%d-%02d-%02d", year, month, date - days_since_1970(year, month, 0));
}

static void print_dates(const struct period *period, FILE *stream)
{
	fputc(' ', stream);
	if (period->first_day != always.first_day)
		print_date(period->first_day, stream);
	if (period->last_day == period->first_day)
		return;
	fputs("..", stream);
	if (period->last_day != always.last_day)
		print_date(period->last_day, stream);
}

/* In runs, from Monday as day 1 to Sunday as day 7. */
static void print_weekdays(unsigned int weekdays, FILE *stream)
{
	unsigned int days = (weekdays | weekdays << 7) & 0xfe;
	char separator = ' ';

	for (int day = 1; day <= 7; day++) {
		if (!(days >> day & 1))
			continue;
		if (!(days >> (day - 1) & 1))
			fprintf(stream, "%c%.3s", separator, weekday_names[day % 7]);
		else if (!(days >> (day + 1) & 1))
			fprintf(stream, "-%.3s", weekday_names[day % 7]);
		separator = ',';
	}
}

static void print_period(const struct period *period, FILE *stream)
{
	int start = period->start_minute, end = period->end_minute;

	if (period_equals(period, &always) || period_equals(period, &never)) {
		fputs(period->weekdays ? " always" : " never", stream);
		return;
	}
	if (period->first_day != always.first_day || period->last_day != always.last_day)
		print_dates(period, stream);
	if (period->weekdays != EVERY_DAY)
		print_weekdays(period->weekdays, stream);
	if (end - start == MINUTES_PER_DAY)
		return;
	if (end > MINUTES_PER_DAY)
		end -= MINUTES_PER_DAY;
	fprintf(stream, " %02d:%02d-%02d:%02d", start / 60, start % 60, end / 60, end % 60);
}

static void print_when(const char *key, const void *field, FILE *stream)
{
	const struct when *when = field;

	for (size_t i = 0; i < MAX(when->count, 1); i++) {
		fprintf(stream, "%s =", key);
		print_period(when->count ? &when->periods[i] : &always, stream);
		fputc('\n', stream);
	}
}

static void print_except(const char *key, const void *field, FILE *stream)
{
	if (((const struct when *)field)->count)
		print_when(key, field, stream);
	else
		fprintf(stream, "%s =\n", key);
}

static bool whens_equal(const void *a, const void *b)
{
	const struct when *x = a, *y = b;
	bool equal = x->count == y->count;

	for (size_t i = 0; equal && i < x->count; i++) {
		const struct period *p = &x->periods[i], *q = &y->periods[i];

		equal = p->first_day == q->first_day && p->last_day == q->last_day &&
			p->weekdays == q->weekdays && p->start_minute == q->start_minute &&
			p->end_minute == q->end_minute;
	}
	return equal;
}

static bool copy_when(void *to, const void *from)
{
	const struct when *when = from;

	for (size_t i = 0; i < when->count; i++) {
		if (!append_period(to, &when->periods[i]))
			return false;
	}
	return true;
}

static void finish_when(void *field)
{
	free(((struct when *)field)->periods);
}

#define WHEN_TYPE                                                                                  \
	.size = sizeof(struct when), .expected = EXPECTED, .optional = true,                       \
	.keywords = KEYWORDS({ "always", 0 }, { "never", 0 }), .parse = parse_when,                \
	.equals = whens_equal, .copy = copy_when, .finish = finish_when

const struct value_type type_when = { WHEN_TYPE, .print_lines = print_when,
				      .pass_over = pass_over_when };
const struct value_type type_power_on = { WHEN_TYPE, .print_lines = print_when,
					  .pass_over = pass_over_power_on };
const struct value_type type_except = { WHEN_TYPE, .print_lines = print_except };
