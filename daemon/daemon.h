/* Creates the daemon's parts, connects them, and runs the loop. */
#ifndef FLIPBOOK_DAEMON_H
#define FLIPBOOK_DAEMON_H

#include "daemon/options.h"

/* Plays until told to quit. Owns `config`. False if it could not start or go on. */
bool daemon_run(const struct options *options, struct config *config);

#endif
