#ifndef FLIPBOOK_BASE_TIMER_H
#define FLIPBOOK_BASE_TIMER_H

#include <event2/event.h>

#include "common/clock.h"

/*
 * Sets a libevent timer for a time on the monotonic clock; NEVER clears it. A time in the past
 * fires after the loop has polled its descriptors, so sliced work does not starve them.
 */
void timer_set(struct event *timer, int64_t deadline);

/* event_free() that accepts NULL. */
void event_release(struct event *event);

#endif
