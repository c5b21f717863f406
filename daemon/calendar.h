/* Follows the wall clock without polling: scheduled changes, jumps, time zones and suspends. */
#ifndef FLIPBOOK_CALENDAR_H
#define FLIPBOOK_CALENDAR_H

#include "daemon/base/path-watch.h"
#include "common/json.h"

struct daemon;

struct calendar {
	struct event *timer, *jump_event;
	struct path_watch *zone_watch;     /* only while there is a schedule */
	int64_t wall_offset, sleep_offset; /* of those clocks from the monotonic one */
};

bool calendar_init(struct daemon *daemon);
void calendar_finish(struct daemon *daemon);

/* Waits for the next change that the settings' schedules make. */
void calendar_configure(struct daemon *daemon);

/* Acts on a jump of the clock, if there has been one. Cheap. */
void calendar_check(struct daemon *daemon);

/* Adds a wall-clock time in local ISO 8601. */
void json_add_time(cJSON *object, const char *key, int64_t time, bool with_milliseconds);

#endif
