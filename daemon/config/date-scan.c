#include "daemon/config/date-scan.h"

#include "daemon/config/hours.h"
#include "daemon/config/time-of-day.h"

static bool is_short_number(const struct token *token)
{
	return token->kind == TOKEN_NUMBER && token->length <= 2;
}

static bool is_long_number(const struct token *token)
{
	return token->kind == TOKEN_NUMBER && token->length >= 4;
}

bool date_is_day(const struct token *token)
{
	enum token_kind next = token[1].kind;

	return is_short_number(token) && next != TOKEN_AM_PM && next != TOKEN_HOUR &&
	       next != TOKEN_NOON && !token_joins_number(&token[1], TOKEN_COLON) &&
	       !token_joins_number(&token[1], TOKEN_DOT);
}

static bool scan_year_first(const struct token **at, struct date *date)
{
	const struct token *year = *at;
	enum token_kind mark = year[1].kind;

	if (!is_long_number(year) || !year[1].joined ||
	    (mark != TOKEN_DASH && mark != TOKEN_SLASH && mark != TOKEN_DOT) ||
	    (year[2].kind != TOKEN_NUMBER && year[2].kind != TOKEN_MONTH) || year[3].kind != mark ||
	    year[4].kind != TOKEN_NUMBER || year[4].value > 99)
		return false;
	*date = (struct date){ DATE_YEAR_FIRST, year->value, year[2].value, year[4].value };
	*at += 5;
	if (mark == TOKEN_DOT)
		token_take(at, TOKEN_DOT);
	return true;
}

/* The year after a date, unless the number starts another date or hours such as 2000-2200. */
static void scan_year(const struct token **at, struct date *date)
{
	const struct token *year = *at, *rest;
	struct date next;

	if (year->kind == TOKEN_COMMA || token_joins_number(year, TOKEN_DASH) ||
	    token_joins_number(year, TOKEN_SLASH))
		year++;
	rest = year;
	if (!is_long_number(year) || year->value < 1970 || scan_year_first(&rest, &next))
		return;

	rest = year + 2;
	if (token_is_range_mark(&year[1]) && rest->length > 2 && rest->kind == TOKEN_NUMBER &&
	    hours_end(year) && !scan_year_first(&rest, &next))
		return;
	date->year = year->value;
	*at = year + 1;
}

static bool is_time(const struct token *at)
{
	struct time_of_day time;

	return time_of_day_scan(&at, &time) && time.is_valid && time.has_minutes;
}

/* 24.12.2026, 24. 12. 2026 or 24.12. Without the last dot, 9.10 is a time of day. */
static bool scan_dotted(const struct token **at, struct date *date)
{
	const struct token *day = *at, *month = day + 2;

	if (!is_short_number(day) || day[1].kind != TOKEN_DOT || !is_short_number(month))
		return false;
	if (month[1].kind != TOKEN_DOT && (is_time(day) || month->value > 12 || !month->value))
		return false;
	*date = (struct date){ DATE_DAY_FIRST, NO_YEAR, month->value, day->value };
	*at = month + 1;
	if (token_joins_number(*at, TOKEN_DOT)) {
		date->year = month[2].value;
		*at += 2;
	} else if (token_take(at, TOKEN_DOT)) {
		scan_year(at, date);
	}
	return true;
}

/* 12/24/2026, 24/12 or 24-12-2026. With dashes the year is needed, since 12-24 is hours. */
static bool scan_any_order(const struct token **at, struct date *date)
{
	const struct token *number = *at;
	enum token_kind mark = number[1].kind;
	bool has_year = token_joins_number(&number[3], mark);

	if (!is_short_number(number) || !token_joins_number(&number[1], mark) ||
	    !is_short_number(&number[2]) || number[has_year ? 5 : 3].kind == TOKEN_MONTH)
		return false;
	if (mark != TOKEN_SLASH && !(mark == TOKEN_DASH && has_year && is_long_number(&number[4])))
		return false;
	*date = (struct date){ DATE_ANY_ORDER, has_year ? number[4].value : NO_YEAR,
			       number[2].value, number->value };
	*at += has_year ? 5 : 3;
	return true;
}

static bool scan_day(const struct token **at, struct date *date)
{
	if (!date_is_day(*at))
		return false;
	date->day = (*at)++->value;
	if (token_is_ordinal(*at) || (*at)->kind == TOKEN_DOT)
		++*at;
	return true;
}

/* 24th, 24 December or 24-Dec-2026. */
static bool scan_day_first(const struct token **at, struct date *date)
{
	*date = (struct date){ .form = DATE_DAY_ALONE, .year = NO_YEAR };
	if (!scan_day(at, date))
		return false;

	const struct token *month = *at;
	if ((month->kind == TOKEN_DASH || month->kind == TOKEN_SLASH) && month->joined &&
	    month[1].joined && !date_is_day(&month[2]))
		month++;
	if (month->kind == TOKEN_MONTH) {
		date->form = DATE_DAY_FIRST;
		date->month = month->value;
		*at = month + 1;
	}
	scan_year(at, date);
	return true;
}

/* December, Dec 24, Dec 24th, 2026 or 2026 Dec 24. */
static bool scan_month_first(const struct token **at, struct date *date)
{
	*date = (struct date){ .form = DATE_WHOLE_MONTH, .year = NO_YEAR };
	if (is_long_number(*at) && (*at)[1].kind == TOKEN_MONTH)
		date->year = (*at)++->value;
	if ((*at)->kind != TOKEN_MONTH)
		return false;
	date->month = (*at)++->value;
	if (scan_day(at, date))
		date->form = DATE_MONTH_FIRST;
	if (date->year == NO_YEAR)
		scan_year(at, date);
	return true;
}

bool date_scan(const struct token **at, struct date *date)
{
	const struct token *first = *at;

	if (!scan_year_first(at, date) && !scan_dotted(at, date) && !scan_any_order(at, date) &&
	    !scan_day_first(at, date) && !scan_month_first(at, date)) {
		*date = (struct date){ .form = DATE_NONE, .year = NO_YEAR };
		return false;
	}
	date->first = first;
	date->end = *at;
	return true;
}
