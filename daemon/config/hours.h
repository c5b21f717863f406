/* The hours of a schedule: 07:30-21:00, 9-17, 5:30-9:30pm, 9h30-12h, 0900-1700, until noon. */
#ifndef FLIPBOOK_CONFIG_HOURS_H
#define FLIPBOOK_CONFIG_HOURS_H

#include "daemon/config/token.h"

/* As in struct period. */
struct hours {
	int start_minute, end_minute;
};

/* Just past the hours that start at `at`, or NULL. hours_read() may still refuse them. */
const struct token *hours_end(const struct token *at);

bool hours_read(const struct token **at, struct hours *hours, struct error *error);

#endif
