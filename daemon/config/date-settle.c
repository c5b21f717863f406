#include "daemon/config/date-settle.h"

#include <limits.h>

#include "daemon/config/period.h"

#define LEAP_YEAR 2000

enum date_order {
	DAY_MONTH_YEAR,
	MONTH_DAY_YEAR,
	YEAR_MONTH_DAY,
	DATE_ORDERS
};

static struct phrase show(const struct date *date)
{
	return tokens_show(date->first, date->end);
}

static int last_day_of_month(const struct date *date)
{
	return days_in_month(date->year == NO_YEAR ? LEAP_YEAR : date->year, date->month);
}

static bool check_date(const struct date *date, struct error *error)
{
	if (date->year != NO_YEAR && (date->year < 1970 || date->year > 9999))
		return error_set(error, "in \"%s\", the year is not from 1970 to 9999",
				 show(date).text);
	if (date->month < 1 || date->month > 12)
		return error_set(error, "in \"%s\", there is no month %d; write it as %s",
				 show(date).text, date->month, "2026-12-24 or Dec 24");
	if (date->form == DATE_WHOLE_MONTH ||
	    (date->day > 0 && date->day <= last_day_of_month(date)))
		return true;
	if (date->year == NO_YEAR)
		return error_set(error, "%s has no day %d", month_names[date->month - 1],
				 date->day);
	return error_set(error, "%d-%02d has no day %d", date->year, date->month, date->day);
}

static bool has_short_year(const struct date *date)
{
	return date->year != NO_YEAR && date->year < 100 && date->form != DATE_YEAR_FIRST;
}

static struct date in_order(const struct date *typed, enum date_order order)
{
	struct date date = *typed;

	if (typed->form == DATE_ANY_ORDER && order == MONTH_DAY_YEAR) {
		date.month = typed->day;
		date.day = typed->month;
	} else if (typed->form == DATE_ANY_ORDER && order == YEAR_MONTH_DAY) {
		date.year = typed->day;
		date.day = has_short_year(typed) ? typed->year : 0;
	}
	if (has_short_year(&date))
		date.year += 2000;
	return date;
}

/* The first date that is impossible in that order, or NULL. */
static const struct date *find_misfit(const struct date_list *list, enum date_order order)
{
	struct error unused;

	for (const struct date *typed = list->dates; typed < list->dates + list->count; typed++) {
		struct date date = in_order(typed, order);

		if (typed->form == DATE_ANY_ORDER && !check_date(&date, &unused))
			return typed;
	}
	return NULL;
}

static struct phrase spell_out(const struct date *date)
{
	struct phrase words;
	int length = snprintf(words.text, sizeof(words.text), "%d %s", date->day,
			      month_names[date->month - 1]);

	if (date->year != NO_YEAR)
		snprintf(words.text + length, sizeof(words.text) - (size_t)length,
			 " %d (%d-%02d-%02d)", date->year, date->year, date->month, date->day);
	return words;
}

static bool check_orders_agree(const struct date_list *list, enum date_order one,
			       enum date_order other, struct error *error)
{
	for (const struct date *typed = list->dates; typed < list->dates + list->count; typed++) {
		struct date a = in_order(typed, one), b = in_order(typed, other);

		if (a.year != b.year || a.month != b.month || a.day != b.day)
			return error_set(error,
					 "\"%s\" could mean %s or %s; write the one that you mean",
					 show(typed).text, spell_out(&a).text, spell_out(&b).text);
	}
	return true;
}

/* One list has one order, so 12/24/2026 tells how to read the 01/02/2027 beside it. */
static bool settle_order(struct date_list *list, struct error *error)
{
	enum date_order chosen = DATE_ORDERS;

	for (enum date_order order = 0; order < DATE_ORDERS; order++) {
		if (find_misfit(list, order))
			continue;
		if (chosen != DATE_ORDERS && !check_orders_agree(list, chosen, order, error))
			return false;
		chosen = order;
	}
	if (chosen == DATE_ORDERS)
		return error_set(error,
				 "\"%s\" is not a date with the day first, and \"%s\" is not one "
				 "with the month first; write dates as 2026-12-24 or Dec 24",
				 show(find_misfit(list, DAY_MONTH_YEAR)).text,
				 show(find_misfit(list, MONTH_DAY_YEAR)).text);
	for (size_t i = 0; i < list->count; i++)
		list->dates[i] = in_order(&list->dates[i], chosen);
	return true;
}

/* The date that gives its month to a day alone: Dec 1-24, or 1-24 Dec. NULL if there is none. */
static const struct date *find_month_giver(const struct date_list *list, size_t index)
{
	const struct date *dates = list->dates;
	size_t before = index, after = index;

	while (before > 0 && dates[before].form == DATE_DAY_ALONE)
		before--;
	while (after < list->count - 1 && dates[after].form == DATE_DAY_ALONE)
		after++;

	bool starts_range_to_next = index % 2 == 0 && after == index + 1;
	if (dates[before].form == DATE_MONTH_FIRST &&
	    !(starts_range_to_next && dates[after].form == DATE_DAY_FIRST))
		return &dates[before];
	return dates[after].form == DATE_DAY_FIRST ? &dates[after] : NULL;
}

static bool settle_months(struct date_list *list, struct error *error)
{
	for (size_t i = 0; i < list->count; i++) {
		struct date *date = &list->dates[i];

		if (date->form != DATE_DAY_ALONE)
			continue;

		const struct date *giver = find_month_giver(list, i);
		if (!giver)
			return error_set(error, "\"%s\" needs its month, as in Dec 24",
					 show(date).text);
		date->month = giver->month;
	}
	return true;
}

static bool runs_backwards(const struct date *range)
{
	int last_day = range[1].form == DATE_WHOLE_MONTH ? 31 : range[1].day;

	return YEARLY_DAY(range[0].month, range[0].day) > YEARLY_DAY(range[1].month, last_day);
}

/* In "Dec 24 - Jan 2, 2027" and "Dec 24 & 31, 2026" one year is written for both dates. */
static void settle_years(struct date_list *list)
{
	for (size_t i = list->count - 1; i > 0; i--) {
		struct date *earlier = &list->dates[i - 1], *later = &list->dates[i];
		bool is_range = i % 2 == 1;
		bool shares_month =
			earlier->month == later->month &&
			(earlier->form == DATE_DAY_ALONE || later->form == DATE_DAY_ALONE);
		int new_years =
			is_range && earlier->month != later->month && runs_backwards(earlier);

		if (earlier->form == DATE_NONE || later->form == DATE_NONE)
			continue;
		if (earlier->year == NO_YEAR && later->year != NO_YEAR &&
		    (is_range || shares_month))
			earlier->year = later->year - new_years;
		else if (later->year == NO_YEAR && earlier->year != NO_YEAR && is_range)
			later->year = earlier->year + new_years;
	}
}

static int day_number(const struct date *date, int day)
{
	if (date->year == NO_YEAR)
		return YEARLY_DAY(date->month, day);
	return days_since_1970(date->year, date->month, day);
}

void date_range_to_period(const struct date *range, struct period *period)
{
	const struct date *first = &range[0], *last = &range[1];

	period->is_yearly = first->year == NO_YEAR && last->year == NO_YEAR;
	period->first_day = INT_MIN;
	period->last_day = INT_MAX;
	if (first->form != DATE_NONE)
		period->first_day = day_number(first, MAX(first->day, 1));
	if (last->form != DATE_NONE)
		period->last_day =
			day_number(last, last->day ? last->day : last_day_of_month(last));
}

static bool check_range(const struct date *range, struct error *error)
{
	bool has_day_alone = range[0].form == DATE_DAY_ALONE || range[1].form == DATE_DAY_ALONE;
	struct period period;

	for (int i = 0; i < 2; i++) {
		if (range[i].form == DATE_NONE)
			continue;
		if (!check_date(&range[i], error))
			return false;
		if (range[i].year == NO_YEAR && range[1 - i].form == DATE_NONE)
			return error_set(error,
					 "\"%s\" comes every year, so its range needs both ends; "
					 "add the other end or a year",
					 show(&range[i]).text);
	}
	date_range_to_period(range, &period);
	if (period.first_day <= period.last_day || (period.is_yearly && !has_day_alone))
		return true;
	return error_set(error, "in \"%s\", the last date is before the first",
			 tokens_show(range[0].first, range[1].end).text);
}

static bool check_years_are_alike(const struct date_list *list, struct error *error)
{
	const struct date *yearly = NULL;
	bool has_year = false;

	for (const struct date *date = list->dates; date < list->dates + list->count; date++) {
		has_year |= date->year != NO_YEAR;
		if (!yearly && date->form != DATE_NONE && date->year == NO_YEAR)
			yearly = date;
	}
	return !has_year || !yearly ||
	       error_set(error,
			 "\"%s\" could mean every year or the year of the date beside it; "
			 "add its year, or give it a line of its own",
			 show(yearly).text);
}

bool date_list_settle(struct date_list *list, struct error *error)
{
	if (!settle_order(list, error) || !settle_months(list, error))
		return false;
	settle_years(list);
	for (size_t i = 0; i < list->count; i += 2) {
		if (!check_range(&list->dates[i], error))
			return false;
	}
	return check_years_are_alike(list, error);
}
