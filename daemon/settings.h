/* Changes to the settings of a running daemon: one at a time, and all or nothing. */
#ifndef FLIPBOOK_SETTINGS_H
#define FLIPBOOK_SETTINGS_H

#include "daemon/daemon.h"

/* `request` is NULL for a signal. */
void settings_reload(struct daemon *daemon, struct request *request);

/* A `set` request, or a `speed` request for every output. */
void settings_set(struct daemon *daemon, struct request *request);

/* Refuses the changes that are still waiting. */
void settings_abandon(struct daemon *daemon);

#endif
