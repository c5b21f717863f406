/* Reads a line of a schedule: one or more rules, each of dates, weekdays and hours. */
#ifndef FLIPBOOK_CONFIG_RULE_H
#define FLIPBOOK_CONFIG_RULE_H

#include "daemon/config/config.h"

/* Appends the periods that `when` does not yet have: all of them, or after a failure none. */
bool rules_read(const char *text, struct when *when, struct error *error);

#endif
