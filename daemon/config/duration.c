/* Lengths of time: 1.5s, 2 hrs, 1h30, 1 hour and 30 minutes, 00:01:30. */
#include <inttypes.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/config/number.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define MAX_DURATION (366 * DAY)

/* From the largest; the first name is the one printed. */
static const struct unit {
	int64_t length;
	const char *names[6];
} units[] = {
	{ DAY, { "d", "day", "days" } },
	{ HOUR, { "h", "hr", "hour", "hours" } },
	{ MINUTE, { "min", "m", "mins", "minute", "minutes" } },
	{ SECOND, { "s", "sec", "secs", "second", "seconds" } },
	{ MILLISECOND, { "ms", "msec", "millisecond", "milliseconds" } },
};

/* These do not count in value_is_plain_duration(). */
static const struct unit other_units[] = {
	{ 7 * DAY, { "w", "wk", "wks", "week", "weeks" } },
	{ HOUR, { "hrs", "std" } },
	{ MINUTE, { "mn" } },
	{ SECOND, { "sek" } },
	{ MILLISECOND, { "msecs", "millis" } },
};

/* In millionths. A phrase comes before those that it starts with. */
static const struct keyword *const amount_words =
	KEYWORDS({ "half an", MILLION / 2 }, { "half a", MILLION / 2 }, { "half", MILLION / 2 },
		 { "an", MILLION }, { "a", MILLION }, { "one", MILLION }, { "two", 2 * MILLION },
		 { "three", 3 * MILLION }, { "four", 4 * MILLION }, { "five", 5 * MILLION },
		 { "ten", 10 * MILLION });

/* 0 if there is none. */
static int64_t scan_unit_of(const char **cursor, const struct unit *table, size_t count)
{
	for (const struct unit *unit = table; unit < table + count; unit++) {
		for (size_t i = 0; i < ARRAY_SIZE(unit->names) && unit->names[i]; i++) {
			if (scan_word(cursor, unit->names[i]))
				return unit->length;
		}
	}
	return 0;
}

/* A dot before a digit belongs to the next number: 1min.5s. */
static int64_t scan_unit(const char **cursor)
{
	int64_t length = scan_unit_of(cursor, units, ARRAY_SIZE(units));

	if (!length)
		length = scan_unit_of(cursor, other_units, ARRAY_SIZE(other_units));
	if (length && **cursor == '.' && strchr(" ,", (*cursor)[1]))
		++*cursor;
	return length;
}

static bool add_amount(int64_t *total, int64_t millionths, int64_t unit)
{
	int64_t step = unit / MILLION;

	if (millionths < 0 || step == 0 || millionths > (MAX_DURATION - *total) / step)
		return false;
	*total += millionths * step;
	return true;
}

bool value_is_plain_duration(const char *cursor)
{
	int64_t total = 0, amount;

	do {
		if (!scan_decimal(&cursor, &amount) ||
		    !add_amount(&total, amount, scan_unit_of(&cursor, units, ARRAY_SIZE(units))))
			return false;
	} while (!scan_at_end(cursor));
	return true;
}

static bool scan_amount(const char **cursor, int64_t *millionths)
{
	int number;

	if (!value_scan_keyword(cursor, amount_words, &number))
		return scan_decimal(cursor, millionths);
	*millionths = number;
	return !scan_at_end(*cursor);
}

/* The 30 of 1h30 is minutes, and that of 1m30 seconds. 0 if it is neither. */
static int64_t unit_after(int64_t unit, int64_t amount)
{
	return (unit == HOUR || unit == MINUTE) && amount < 60 * MILLION ? unit / 60 : 0;
}

static bool read_amounts(const char *cursor, int64_t bare_unit, int64_t *total)
{
	int64_t amount, unit = 0;

	for (*total = 0; scan_amount(&cursor, &amount);) {
		if (scan_at_end(cursor))
			return add_amount(total, amount,
					  unit ? unit_after(unit, amount) : bare_unit);
		unit = scan_unit(&cursor);
		if (!add_amount(total, amount, unit))
			return false;
		if (scan_at_end(cursor))
			return true;
		scan_literal(&cursor, ", ");
		scan_word(&cursor, "and");
	}
	return false;
}

/* A colon and two digits, perhaps with a fraction, under 60. */
static bool scan_sixtieths(const char **cursor, int64_t *millionths)
{
	const char *digits = *cursor + 1;

	if (**cursor != ':' || strspn(digits, "0123456789") != 2 ||
	    !scan_decimal(&digits, millionths) || *millionths >= 60 * MILLION)
		return false;
	*cursor = digits;
	return true;
}

/* 1:30:00, or 1:30 with the unit of its first number. `pair_unit` stands in for that unit. */
static bool read_clock_form(const char *cursor, int64_t pair_unit, int64_t *total)
{
	int64_t second, third = 0;
	int first;

	if (!scan_integer(&cursor, 0, 9999, &first) || !scan_sixtieths(&cursor, &second))
		return false;

	bool has_third = scan_sixtieths(&cursor, &third);
	int64_t unit = scan_at_end(cursor) ? (has_third ? HOUR : pair_unit) : scan_unit(&cursor);
	*total = 0;
	return scan_at_end(cursor) && (unit == HOUR || (unit == MINUTE && !has_third)) &&
	       add_amount(total, first * MILLION, unit) && add_amount(total, second, unit / 60) &&
	       add_amount(total, third, SECOND);
}

bool value_read_duration(const char *cursor, int64_t bare_unit, int64_t min, int64_t *duration)
{
	int64_t total;

	if ((!read_clock_form(cursor, 0, &total) && !read_amounts(cursor, bare_unit, &total)) ||
	    total < min)
		return false;
	*duration = total;
	return true;
}

bool value_refuse_duration(const char *folded, struct error *error)
{
	const char *text = folded + strspn(folded, " ");
	int64_t minutes;

	if (read_clock_form(text, 0, &minutes) || !read_clock_form(text, MINUTE, &minutes))
		return number_refuse(text, error);

	int64_t first = minutes / MINUTE, second = minutes % MINUTE / SECOND;
	return error_set(error,
			 "\"%s\" could mean %" PRId64 "min %" PRId64 "s or %" PRId64 "h %" PRId64
			 "min; write the one that you mean",
			 text, first, second, first, second);
}

void value_print_duration(int64_t duration, FILE *stream)
{
	/* Seconds up to ten minutes, as people write them. */
	for (const struct unit *unit = units; unit->length > SECOND; unit++) {
		if (duration >= 10 * MINUTE && duration % unit->length == 0) {
			fprintf(stream, "%" PRId64 "%s", duration / unit->length, unit->names[0]);
			return;
		}
	}

	bool in_seconds = duration == 0 || (duration >= SECOND && duration % MILLISECOND == 0);
	number_print_millionths(in_seconds ? duration / MICROSECOND : duration, stream);
	fputs(in_seconds ? "s" : "ms", stream);
}
