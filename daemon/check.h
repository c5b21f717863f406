/* flipbookd --check. */
#ifndef FLIPBOOK_DAEMON_CHECK_H
#define FLIPBOOK_DAEMON_CHECK_H

#include "daemon/options.h"

/* Prints the settings, and logs warnings. False if a file of the command line cannot play. */
bool check_run(const struct options *options, const struct config *config);

#endif
