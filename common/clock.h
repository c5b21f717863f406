/* Times and durations are signed 64-bit nanoseconds throughout. */
#ifndef FLIPBOOK_COMMON_CLOCK_H
#define FLIPBOOK_COMMON_CLOCK_H

#include <stdint.h>
#include <time.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define NEVER INT64_MAX

static inline int64_t clock_from_timespec(struct timespec time)
{
	return time.tv_sec * SECOND + time.tv_nsec;
}

static inline int64_t clock_read(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);
	return clock_from_timespec(time);
}

static inline int64_t clock_now(void)
{
	return clock_read(CLOCK_MONOTONIC);
}

/* Unlike time(), it agrees with clock_read() on when a second begins. */
static inline time_t clock_wall_seconds(void)
{
	return (time_t)(clock_read(CLOCK_REALTIME) / SECOND);
}

#endif
