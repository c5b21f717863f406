/* Ranges and lists of dates, and how they are told from hours: Dec 1-24 9-17. */
#ifndef FLIPBOOK_CONFIG_DATES_H
#define FLIPBOOK_CONFIG_DATES_H

#include "daemon/config/date-settle.h"

/* Whether dates start at `at`, and not hours. */
bool dates_start(const struct token *at);

/* Reads and settles a list of dates and ranges. */
bool dates_read(const struct token **at, struct date_list *list, struct error *error);

/* Refuses hours at `at` that could as well be dates. */
bool dates_check_hours(const struct token *at, struct error *error);

#endif
