#include "daemon/config/period.h"

#include <limits.h>

#include "daemon/config/array.h"
#include "daemon/config/value.h"

#define THURSDAY 4 /* the first day of 1970 */

const struct period period_always = { INT_MIN, INT_MAX, EVERY_DAY, 0, MINUTES_PER_DAY, false };
const struct period period_never = { INT_MIN, INT_MAX, 0, 0, MINUTES_PER_DAY, false };

const char *const weekday_names[7] = {
	"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday",
};

const char *const month_names[12] = {
	"January", "February", "March",     "April",   "May",      "June",
	"July",    "August",   "September", "October", "November", "December",
};

/* By hand, since time_t may end in 2038. Years start in March here, so the leap day comes last. */
int days_since_1970(int year, int month, int day)
{
	year -= month <= 2;
	month = (month + 9) % 12;
	return year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day -
	       719469;
}

int days_in_month(int year, int month)
{
	return days_since_1970(year + month / 12, month % 12 + 1, 1) -
	       days_since_1970(year, month, 1);
}

int weekday_of(int day)
{
	return (day + THURSDAY) % 7;
}

bool period_has_dates(const struct period *period)
{
	return period->first_day != INT_MIN || period->last_day != INT_MAX;
}

bool period_has_hours(const struct period *period)
{
	return period->end_minute - period->start_minute != MINUTES_PER_DAY;
}

bool period_includes(const struct period *outer, const struct period *inner)
{
	return !period_has_dates(outer) && !(inner->weekdays & ~outer->weekdays) &&
	       inner->start_minute >= outer->start_minute && inner->end_minute <= outer->end_minute;
}

bool period_equals(const struct period *a, const struct period *b)
{
	return a->first_day == b->first_day && a->last_day == b->last_day &&
	       a->is_yearly == b->is_yearly && a->weekdays == b->weekdays &&
	       a->start_minute == b->start_minute && a->end_minute == b->end_minute;
}

bool when_append(struct when *when, const struct period *period)
{
	struct period *periods = array_grow(when->periods, when->count, sizeof(*periods));

	if (!periods)
		return false;
	periods[when->count++] = *period;
	when->periods = periods;
	return true;
}

bool when_add(struct when *when, const struct period *period, struct error *error)
{
	for (size_t i = 0; i < when->count; i++) {
		if (period_equals(&when->periods[i], period))
			return true;
	}
	if (when->count >= MAX_LIST_LENGTH)
		return error_set(error, "the limit is %d periods", MAX_LIST_LENGTH);
	return when_append(when, period) || error_no_memory(error);
}

static void print_date(int date, bool is_yearly, FILE *stream)
{
	int year = 1970 + date / 366, month = 12;

	if (is_yearly) {
		month = date / YEARLY_DAY(1, 0);
		fprintf(stream, "%.3s %d", month_names[month - 1], date - YEARLY_DAY(month, 0));
		return;
	}
	while (days_since_1970(year + 1, 1, 1) <= date)
		year++;
	while (days_since_1970(year, month, 1) > date)
		month--;
	fprintf(stream, "%d-%02d-%02d", year, month, date - days_since_1970(year, month, 0));
}

static void print_dates(const struct period *period, FILE *stream)
{
	if (period->first_day != INT_MIN)
		print_date(period->first_day, period->is_yearly, stream);
	if (period->last_day == period->first_day)
		return;
	fputs("..", stream);
	if (period->last_day != INT_MAX)
		print_date(period->last_day, period->is_yearly, stream);
}

/* In runs, from Monday as day 1 to Sunday as day 7. */
static void print_weekdays(unsigned int weekdays, const char *separator, FILE *stream)
{
	unsigned int days = (weekdays | weekdays << 7) & 0xfe;

	for (int day = 1; day <= 7; day++) {
		if (!(days >> day & 1))
			continue;
		if (!(days >> (day - 1) & 1))
			fprintf(stream, "%s%.3s", separator, weekday_names[day % 7]);
		else if (!(days >> (day + 1) & 1))
			fprintf(stream, "-%.3s", weekday_names[day % 7]);
		separator = ",";
	}
}

void period_print(const struct period *period, FILE *stream)
{
	int start = period->start_minute, end = period->end_minute;
	const char *space = "";

	if (period_equals(period, &period_always) || !period->weekdays) {
		fputs(period->weekdays ? "always" : "never", stream);
		return;
	}
	if (period_has_dates(period)) {
		print_dates(period, stream);
		space = " ";
	}
	if (period->weekdays != EVERY_DAY) {
		print_weekdays(period->weekdays, space, stream);
		space = " ";
	}
	if (!period_has_hours(period))
		return;
	if (end > MINUTES_PER_DAY)
		end -= MINUTES_PER_DAY;
	fprintf(stream, "%s%02d:%02d-%02d:%02d", space, start / 60, start % 60, end / 60, end % 60);
}
