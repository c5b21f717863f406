/* Turns a line of one or more rules into periods, if it is plain how its parts go together. */
#ifndef FLIPBOOK_CONFIG_RULE_LINE_H
#define FLIPBOOK_CONFIG_RULE_LINE_H

#include "daemon/config/config.h"

/* Appends the periods that `when` does not yet have: all of them, or after a failure none. */
bool rule_line_read(const char *text, bool is_holidays, struct when *when, struct error *error);

#endif
