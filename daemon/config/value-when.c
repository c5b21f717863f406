/* Periods of the calendar: [2026-12-01..2026-12-24] [Mon-Fri] [22:00-02:00]. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/array.h"
#include "daemon/config/period.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define EXPECTED                                                                                   \
	"always, never, or any of dates, weekdays and hours, such as "                             \
	"2026-12-01..2026-12-24 Mon-Fri 07:30-21:00"

static bool scan_range_mark(const char **cursor)
{
	return scan_literal(cursor, "..") || scan_literal(cursor, "-") || scan_word(cursor, "to");
}

static bool starts_date(const char *cursor)
{
	int year;

	return scan_integer(&cursor, 1000, 9999, &year) && *cursor == '-';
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

	*period = strcmp(cursor, "never") == 0 ? period_never : period_always;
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

	return when->count > 0 || append_period(when, &period_never);
}

/* The skipped line may have been the opening hours, so keep the screen on. */
static bool pass_over_power_on(void *field)
{
	value_clear(&type_power_on, field);
	return append_period(field, &period_always);
}

static void print_when(const char *key, const void *field, FILE *stream)
{
	const struct when *when = field;

	for (size_t i = 0; i < MAX(when->count, 1); i++) {
		fprintf(stream, "%s = ", key);
		period_print(when->count ? &when->periods[i] : &period_always, stream);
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

	for (size_t i = 0; equal && i < x->count; i++)
		equal = period_equals(&x->periods[i], &y->periods[i]);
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
