#ifndef FLIPBOOK_BASE_TIMER_H
#define FLIPBOOK_BASE_TIMER_H

#include <event2/event.h>

#include "common/clock.h"

/*
 * Sets a libevent timer for a time on the monotonic clock; NEVER clears it. A time that has passed
 * fires after the loop has looked at its descriptors, so work done in slices starves nobody.
 */
void timer_set(struct event *timer, int64_t deadline);

/* event_free() that accepts NULL. */
void event_release(struct event *event);

#endif
