#include "daemon/config/dates.h"

#include "daemon/config/hours.h"

/* Two plain numbers, as in 9-17, which may be hours or days. */
static bool is_plain_range(const struct token *at)
{
	return date_is_day(at) && token_is_range_mark(&at[1]) && date_is_day(&at[2]);
}

/* Whether the number that ends some hours is rather the start or the middle of a date. */
static bool date_goes_on(const struct token *end)
{
	const struct token *next = end + 1;

	if (end[-1].kind != TOKEN_NUMBER || end[-2].kind == TOKEN_COLON)
		return false;
	if (end->kind == TOKEN_MONTH)
		return end[-2].kind != TOKEN_DOT && (!date_is_day(next) || hours_end(next));
	return (end->kind == TOKEN_DOT && (end[-2].kind == TOKEN_DOT || next->kind != TOKEN_END)) ||
	       (token_is_ordinal(end) && end[-2].kind != TOKEN_DOT) ||
	       (end->kind == TOKEN_DASH &&
		(next->kind == TOKEN_NUMBER || next->kind == TOKEN_MONTH) && end->joined);
}

static bool hours_start(const struct token *at)
{
	const struct token *end = hours_end(at);

	return end && (end - at < 2 || !date_goes_on(end));
}

/* In "Jun-Aug 9-17" the 9 is not a day of August. */
static void leave_hours_after_month(const struct token **at, struct date *range)
{
	const struct token *day = range[1].first + 1;

	if (range[0].form != DATE_WHOLE_MONTH || range[1].form != DATE_MONTH_FIRST ||
	    !hours_start(day))
		return;
	range[1] =
		(struct date){ DATE_WHOLE_MONTH, NO_YEAR, range[1].month, 0, range[1].first, day };
	*at = day;
}

static bool scan_range_end(const struct token **at, struct date *range)
{
	const struct token *rest = *at + 1;

	if (!token_is_range_mark(*at) || hours_start(rest) || !date_scan(&rest, &range[1]))
		return false;
	/* In "2026-12-24 until 14" the number is an hour. */
	if (range[1].form == DATE_DAY_ALONE && range[0].form == DATE_YEAR_FIRST)
		return false;
	*at = rest;
	leave_hours_after_month(at, range);
	return true;
}

/* One date, or a range that may be open at either end. */
static bool scan_range(const struct token **at, struct date *range)
{
	static const struct date open = { .form = DATE_NONE, .year = NO_YEAR };

	range[0] = open;
	if (token_take(at, TOKEN_DOTS) || token_take(at, TOKEN_UNTIL))
		return date_scan(at, &range[1]);

	bool has_from = token_take(at, TOKEN_FROM);
	if (!date_scan(at, &range[0]))
		return false;
	if (!scan_range_end(at, range))
		range[1] = token_take(at, TOKEN_DOTS) || has_from ? open : range[0];
	return true;
}

static const struct token *after_list_marks(const struct token *at)
{
	while (token_is_list_mark(at))
		at++;
	return at;
}

/* Days alone count only if a month follows them: 24 & 25 Dec. */
bool dates_start(const struct token *at)
{
	struct date range[2];

	for (const struct token *rest = at; !hours_start(rest) && scan_range(&rest, range);) {
		if (range[0].month || range[1].month || range[0].form == DATE_YEAR_FIRST)
			return true;
		if (!token_is_list_mark(rest))
			break;
		rest = after_list_marks(rest);
	}
	return false;
}

static bool refuse_days_or_hours(const struct token *at, struct error *error)
{
	return error_set(error,
			 "\"%s\" could mean days of the month or hours; "
			 "write Dec %d-%d with its month, or %02d:00-%02d:00",
			 tokens_show(at, at + 3).text, at->value, at[2].value, at->value,
			 at[2].value);
}

/* "before Dec 24", or the 7-9 of "7-9, 14-16 Dec". */
bool dates_check_hours(const struct token *at, struct error *error)
{
	if ((at->kind == TOKEN_BEFORE || at->kind == TOKEN_AFTER) && dates_start(at + 1))
		return error_set(
			error,
			"\"%s\" is only for hours; with a date write \"from\" or \"until\", "
			"which include that day",
			span_show(at->text).text);
	if (!is_plain_range(at) || !token_is_list_mark(&at[3]))
		return true;

	const struct token *next = after_list_marks(&at[3]);
	return !date_is_day(next) || next->value <= at[2].value || !dates_start(next) ||
	       refuse_days_or_hours(at, error);
}

/* In "1-24 Dec 9-17" the month has a range on either side. */
static bool check_month_between_ranges(const struct token *at, struct error *error)
{
	return !is_plain_range(at) || at[3].kind != TOKEN_MONTH || !is_plain_range(&at[4]) ||
	       !hours_end(at) || at[4].value > at[6].value || refuse_days_or_hours(at, error);
}

static bool check_not_round_the_clock(const struct date *range, struct error *error)
{
	return range->form != DATE_ANY_ORDER || range->day != 24 || range->month != 7 ||
	       range->year != NO_YEAR || range[0].first != range[1].first ||
	       error_set(error,
			 "\"24/7\" could mean always or July 24; write the one that you mean");
}

/* Whether a day alone may follow: Dec 24, 25. */
static bool lends_month(const struct date *date)
{
	return date->form == DATE_MONTH_FIRST || date->form == DATE_DAY_ALONE;
}

/* Dec 1-5, 10-15 */
static bool could_be_more_days(const struct date *last, const struct token *next)
{
	return lends_month(last) && last->year == NO_YEAR && is_plain_range(next) &&
	       next->value > last->day && next[2].value > next->value && hours_start(next);
}

/* With no comma or "and" between them, two dates must be written alike. */
static bool list_goes_on(const struct date *last, const struct token *end, const struct token *next)
{
	struct date date;

	if (next == end)
		return dates_start(next) && date_scan(&next, &date) && date.form == last->form;
	return dates_start(next) || (lends_month(last) && date_is_day(next) && !hours_start(next));
}

bool dates_read(const struct token **at, struct date_list *list, struct error *error)
{
	for (list->count = 0; list->count < ARRAY_SIZE(list->dates);) {
		struct date *range = &list->dates[list->count];

		if (!check_month_between_ranges(*at, error))
			return false;
		if (!scan_range(at, range))
			return token_refuse(*at, error);
		if (!check_not_round_the_clock(range, error))
			return false;
		list->count += 2;

		const struct token *next = after_list_marks(*at);
		if (next != *at && could_be_more_days(&range[1], next))
			return refuse_days_or_hours(next, error);
		if (!list_goes_on(&range[1], *at, next))
			return date_list_settle(list, error);
		*at = next;
	}
	return error_set(error, "the limit is %d dates in a line; repeat the key for the rest",
			 MAX_DATE_RANGES);
}
