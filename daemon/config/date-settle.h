/* Turns a list of dates as they were typed into days of the calendar. */
#ifndef FLIPBOOK_CONFIG_DATE_SETTLE_H
#define FLIPBOOK_CONFIG_DATE_SETTLE_H

#include "daemon/config/config.h"
#include "daemon/config/date-scan.h"

#define MAX_DATE_RANGES 64

/* The first and the last date of each range in turn. A single date stands twice. */
struct date_list {
	struct date dates[2 * MAX_DATE_RANGES];
	size_t count;
};

/*
 * Decides between day first and month first, fills in the months and years that one date leaves to
 * its neighbour, and checks the result.
 */
bool date_list_settle(struct date_list *list, struct error *error);

/* Sets the days of `period` to the settled `range[0]` and `range[1]`. */
void date_range_to_period(const struct date *range, struct period *period);

#endif
