/* One time of day as it was typed: 17:30, 17.30, 5:30pm, 17h30, 1730, 17 or noon. */
#ifndef FLIPBOOK_CONFIG_TIME_OF_DAY_H
#define FLIPBOOK_CONFIG_TIME_OF_DAY_H

#include "daemon/config/token.h"

struct time_of_day {
	const struct token *first, *end;
	int minute; /* of the day */
	bool is_valid;
	bool has_minutes; /* after a colon or a dot */
	bool is_compact;  /* 0930 */
	bool is_padded;   /* 09 */
	bool has_h;       /* 9h */
	bool has_half;    /* am, pm, noon or midnight */
	bool is_word;     /* noon or midnight */
};

/* Moves `at` only if it is at a number, noon or midnight. The time may still not be valid. */
bool time_of_day_scan(const struct token **at, struct time_of_day *time);

#endif
