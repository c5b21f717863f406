/* One period of a schedule: its days and their names, and how it is compared and printed. */
#ifndef FLIPBOOK_CONFIG_PERIOD_H
#define FLIPBOOK_CONFIG_PERIOD_H

#include "daemon/config/config.h"

#define EVERY_DAY 0x7f

extern const struct period period_always, period_never;

extern const char *const weekday_names[7]; /* from Sunday */
extern const char *const month_names[12];

/* `month` is from 1 to 12. */
int days_since_1970(int year, int month, int day);
int days_in_month(int year, int month);

/* 0 for Sunday, of a day since 1970. */
int weekday_of(int day);

bool period_has_dates(const struct period *period);
bool period_has_hours(const struct period *period);

/* Whether `outer` has no dates, and has all the weekdays and hours of `inner`. */
bool period_includes(const struct period *outer, const struct period *inner);

bool period_equals(const struct period *a, const struct period *b);

/* False only without memory. */
bool when_append(struct when *when, const struct period *period);

/* The same with a limit, and with no effect if `when` has that period already. */
bool when_add(struct when *when, const struct period *period, struct error *error);

#endif
