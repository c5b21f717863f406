/* One date of a schedule as it was typed, before its neighbours fill in what it leaves out. */
#ifndef FLIPBOOK_CONFIG_DATE_SCAN_H
#define FLIPBOOK_CONFIG_DATE_SCAN_H

#include "daemon/config/token.h"

enum date_form {
	DATE_NONE,        /* the open end of a range */
	DATE_YEAR_FIRST,  /* 2026-12-24 */
	DATE_DAY_FIRST,   /* 24 Dec, 24.12.2026 */
	DATE_MONTH_FIRST, /* Dec 24 */
	DATE_WHOLE_MONTH, /* Dec, Dec 2026 */
	DATE_DAY_ALONE,   /* the 24 of Dec 1-24 */
	DATE_ANY_ORDER,   /* 03/04/2026, held as if the day came first */
};

#define NO_YEAR (-1)

struct date {
	enum date_form form;
	int year, month, day; /* not yet checked; the year may have two digits */
	const struct token *first, *end;
};

/* Moves `at` only if a date starts there. */
bool date_scan(const struct token **at, struct date *date);

/* Whether it is a number of one or two digits that is not part of a time of day. */
bool date_is_day(const struct token *token);

#endif
