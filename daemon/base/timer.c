#include "daemon/base/timer.h"

#include "common/macros.h"
#include "daemon/base/log.h"

void timer_set(struct event *timer, int64_t deadline)
{
	if (deadline == NEVER) {
		event_del(timer);
		return;
	}

	/* libevent counts from the time that it cached before this callback ran. */
	int64_t wait = MAX(deadline - clock_now(), 0);
	event_base_update_cache_time(event_get_base(timer));

	int64_t microseconds = (wait + MICROSECOND - 1) / MICROSECOND;
	struct timeval delay = { (time_t)(microseconds / 1000000),
				 (suseconds_t)(microseconds % 1000000) };
	if (event_add(timer, &delay) < 0) {
		log_error("cannot set a timer: out of memory");
		/* Fire at once, since a lost timer would freeze the picture. */
		event_active(timer, EV_TIMEOUT, 1);
	}
}

void event_release(struct event *event)
{
	if (event)
		event_free(event);
}
