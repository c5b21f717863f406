/* What `watch` is told. */
#ifndef FLIPBOOK_EVENTS_H
#define FLIPBOOK_EVENTS_H

#include "daemon/daemon.h"

/* Its data is the daemon. */
extern const struct stage_listener events_listener;

void events_output(struct daemon *daemon, const char *name, const struct output_info *info);
void events_reload(struct daemon *daemon);

#endif
