#include "daemon/playlist/calendar.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/path-watch.h"
#include "daemon/base/timer.h"

#define ZONE_FILE "/etc/localtime"
#define LOOK_AHEAD_SECONDS ((time_t)31 * 24 * 3600)
/* Two clocks cannot be read at the same instant, so less than this may be no jump at all. */
#define CERTAIN_JUMP (500 * MILLISECOND)

struct calendar {
	struct event_base *base;
	struct jobs *jobs;
	void (*changed)(void *data, enum calendar_change change);
	void *data;
	const struct schedule *schedule;

	int jump_fd;
	struct event *timer, *jump_event;
	struct path_watch *zone_watch;     /* only while the schedule has times */
	int64_t wall_offset, sleep_offset; /* of those clocks from the monotonic one */
};

static void report(struct calendar *calendar, enum calendar_change change)
{
	/* The timer comes first: a change that falls between the two makes it fire at once. */
	calendar_follow(calendar, calendar->schedule);
	calendar->changed(calendar->data, change);
}

static void handle_zone_change(void *data)
{
	report(data, CALENDAR_DUE);
}

static void handle_timer(evutil_socket_t fd, short events, void *data)
{
	report(data, CALENDAR_DUE);
}

static void watch_zone(struct calendar *calendar)
{
	if (!calendar->zone_watch)
		calendar->zone_watch = path_watch_create(calendar->base, calendar->jobs,
							 handle_zone_change, calendar);
	if (calendar->zone_watch)
		path_watch_add(path_watch_fd(calendar->zone_watch), ZONE_FILE);
	else
		log_warning("cannot watch " ZONE_FILE ": reload after a change of time zone");
}

void calendar_follow(struct calendar *calendar, const struct schedule *schedule)
{
	calendar->schedule = schedule;
	if (!schedule_has_times(schedule)) {
		path_watch_destroy(calendar->zone_watch);
		calendar->zone_watch = NULL;
		timer_set(calendar->timer, NEVER);
		return;
	}
	watch_zone(calendar);
	tzset();

	int64_t wall = clock_read(CLOCK_REALTIME), now = clock_now();
	time_t second = (time_t)(wall / SECOND);
	time_t next = schedule_next_change(schedule, second, second + LOOK_AHEAD_SECONDS);
	timer_set(calendar->timer, now + (next * SECOND - wall));
}

static void read_offsets(struct calendar *calendar)
{
	calendar->wall_offset = clock_read(CLOCK_REALTIME) - clock_now();
	calendar->sleep_offset = clock_read(CLOCK_BOOTTIME) - clock_now();
}

static void report_jump(struct calendar *calendar)
{
	int64_t slept_before = calendar->sleep_offset;

	read_offsets(calendar);
	report(calendar, calendar->sleep_offset - slept_before > CERTAIN_JUMP ? CALENDAR_RESUMED
									      : CALENDAR_JUMPED);
}

void calendar_check(struct calendar *calendar)
{
	if (llabs(clock_read(CLOCK_REALTIME) - clock_now() - calendar->wall_offset) > CERTAIN_JUMP)
		report_jump(calendar);
}

/* This timer is not meant to expire. The kernel cancels it when the clock is set, and on resume. */
static bool arm_jump_timer(int fd)
{
	struct itimerspec far = { .it_value.tv_sec =
					  sizeof(time_t) > 4 ? (time_t)INT32_MAX * 2 : INT32_MAX };

	return timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &far, NULL) == 0;
}

static void handle_jump(evutil_socket_t fd, short events, void *data)
{
	uint64_t expirations;

	/* A cancelled timer fails the read; one that has expired would only expire again. */
	if (read(fd, &expirations, sizeof(expirations)) < 0)
		arm_jump_timer(fd);
	report_jump(data);
}

struct calendar *calendar_create(struct event_base *base, struct jobs *jobs,
				 void (*changed)(void *data, enum calendar_change change),
				 void *data)
{
	struct calendar *calendar = malloc(sizeof(*calendar));
	if (!calendar)
		return NULL;

	int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	*calendar = (struct calendar){ base, jobs, changed, data, .jump_fd = fd };
	read_offsets(calendar);
	if (fd >= 0 && arm_jump_timer(fd)) {
		calendar->timer = evtimer_new(base, handle_timer, calendar);
		calendar->jump_event =
			event_new(base, fd, EV_READ | EV_PERSIST, handle_jump, calendar);
	}
	if (calendar->timer && calendar->jump_event && event_add(calendar->jump_event, NULL) == 0)
		return calendar;

	int saved_errno = errno;
	calendar_destroy(calendar);
	errno = saved_errno;
	return NULL;
}

void calendar_destroy(struct calendar *calendar)
{
	if (!calendar)
		return;
	path_watch_destroy(calendar->zone_watch);
	event_release(calendar->timer);
	event_release(calendar->jump_event);
	if (calendar->jump_fd >= 0)
		close(calendar->jump_fd);
	free(calendar);
}
