/* One rule of a schedule: dates, weekdays and hours, in any order. */
#ifndef FLIPBOOK_CONFIG_RULE_H
#define FLIPBOOK_CONFIG_RULE_H

#include "daemon/config/dates.h"
#include "daemon/config/hours.h"

#define MAX_HOURS 48

enum part {
	PART_DATES,
	PART_WEEKDAYS,
	PART_HOURS,
	PARTS
};

/* Where something was typed. NULL for a part that a rule does not have. */
struct extent {
	const struct token *first, *end;
};

/* It holds in each of its hours, on each of its dates that is one of its weekdays. */
struct rule {
	struct date_list dates;
	uint8_t weekdays;
	struct hours hours[MAX_HOURS];
	size_t hours_count;
	struct extent whole, parts[PARTS];
};

/* Reads up to the end, a semicolon, or the start of the next rule. */
bool rule_read(const struct token **at, struct rule *rule, struct error *error);

struct phrase extent_show(struct extent extent);

#endif
