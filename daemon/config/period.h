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

bool period_equals(const struct period *a, const struct period *b);

#endif
