/* Tells when something may have changed at a set of paths, whether or not they exist yet. */
#ifndef FLIPBOOK_BASE_PATH_WATCH_H
#define FLIPBOOK_BASE_PATH_WATCH_H

#include "daemon/base/job.h"

struct path_watch;

/* A burst of changes, or a mount, is one call of `changed`. NULL with errno on failure. */
struct path_watch *path_watch_create(struct event_base *base, struct jobs *jobs,
				     void (*changed)(void *data), void *data);
void path_watch_destroy(struct path_watch *watch);

/* For path_watch_add(). A job takes a duplicate, since it may outlive the watch. */
int path_watch_fd(const struct path_watch *watch);

/*
 * Watches a file or a folder, and its parent folders. Call it again after each change, and before
 * reading the path. Blocks on the disk; safe on any thread.
 */
void path_watch_add(int watch_fd, const char *path);

/* Whether a file in a watched folder (or, for "", a watched file) was written and not closed. */
bool path_watch_is_being_written(const struct path_watch *watch, const char *name);

#endif
