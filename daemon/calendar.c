#include "daemon/calendar.h"

#include <limits.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/daemon.h"
#include "daemon/player/schedule.h"

#define ZONE_FILE "/etc/localtime"
#define LOOK_AHEAD_SECONDS ((time_t)31 * 24 * 3600)
/* Two clocks cannot be read at the same instant, so less than this may be no jump at all. */
#define CERTAIN_JUMP (500 * MILLISECOND)

static bool has_schedule(const struct config *config)
{
	for (size_t i = 0; i < config->playlist_count; i++) {
		if (config->playlists[i].when.count)
			return true;
	}
	return config->power_on.count;
}

static void reschedule(struct daemon *daemon)
{
	/* The timer first: a change that falls between the two then only makes it fire at once. */
	calendar_configure(daemon);
	stage_reschedule(&daemon->stage);
}

static void handle_zone_change(void *data)
{
	reschedule(data);
}

static void handle_timer(evutil_socket_t fd, short events, void *data)
{
	reschedule(data);
}

static void watch_zone(struct daemon *daemon)
{
	struct calendar *calendar = &daemon->calendar;

	if (!calendar->zone_watch)
		calendar->zone_watch =
			path_watch_create(daemon->base, daemon->jobs, handle_zone_change, daemon);
	if (calendar->zone_watch)
		path_watch_add(path_watch_fd(calendar->zone_watch), ZONE_FILE);
	else
		log_warning("cannot watch " ZONE_FILE ": reload after a change of time zone");
}

void calendar_configure(struct daemon *daemon)
{
	struct calendar *calendar = &daemon->calendar;

	if (!has_schedule(daemon->config)) {
		path_watch_destroy(calendar->zone_watch);
		calendar->zone_watch = NULL;
		timer_set(calendar->timer, NEVER);
		return;
	}
	watch_zone(daemon);
	tzset();

	int64_t wall = clock_read(CLOCK_REALTIME), now = clock_now();
	time_t second = (time_t)(wall / SECOND);
	time_t next = schedule_next_change(daemon->config, second, second + LOOK_AHEAD_SECONDS);
	timer_set(calendar->timer, now + (next * SECOND - wall));
}

static void read_offsets(struct calendar *calendar)
{
	calendar->wall_offset = clock_read(CLOCK_REALTIME) - clock_now();
	calendar->sleep_offset = clock_read(CLOCK_BOOTTIME) - clock_now();
}

static void resync(void *data, struct channel *channel)
{
	if (channel->feed)
		feed_resync(channel->feed);
}

static void follow_jump(struct daemon *daemon)
{
	struct calendar *calendar = &daemon->calendar;
	int64_t slept_before = calendar->sleep_offset;

	read_offsets(calendar);
	reschedule(daemon);
	stage_each_channel(&daemon->stage, resync, NULL);
	/* The monotonic clock stood still, so there is nothing to catch up: only to repaint. */
	if (calendar->sleep_offset - slept_before > CERTAIN_JUMP && daemon->display)
		display_refresh(daemon->display);
}

void calendar_check(struct daemon *daemon)
{
	int64_t moved = clock_read(CLOCK_REALTIME) - clock_now() - daemon->calendar.wall_offset;

	if (moved > CERTAIN_JUMP || moved < -CERTAIN_JUMP)
		follow_jump(daemon);
}

/* The kernel cancels such a timer when the clock is set, and on resume. It is not meant to expire.
 */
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
	follow_jump(data);
}

bool calendar_init(struct daemon *daemon)
{
	struct calendar *calendar = &daemon->calendar;
	int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);

	if (fd < 0)
		return false;
	calendar->jump_event =
		event_new(daemon->base, fd, EV_READ | EV_PERSIST, handle_jump, daemon);
	if (!calendar->jump_event) {
		close(fd);
		return false;
	}
	calendar->timer = evtimer_new(daemon->base, handle_timer, daemon);
	if (!calendar->timer || !arm_jump_timer(fd) || event_add(calendar->jump_event, NULL) < 0)
		return false;
	read_offsets(calendar);
	reschedule(daemon);
	return true;
}

void calendar_finish(struct daemon *daemon)
{
	struct calendar *calendar = &daemon->calendar;

	path_watch_destroy(calendar->zone_watch);
	event_release(calendar->timer);
	if (calendar->jump_event) {
		int fd = event_get_fd(calendar->jump_event);

		event_free(calendar->jump_event);
		close(fd);
	}
}

void json_add_time(cJSON *object, const char *key, int64_t time, bool with_milliseconds)
{
	time_t seconds = (time_t)(time / SECOND);
	char date[32], fraction[8] = "", text[64];
	struct tm local = { 0 };

	tzset();
	localtime_r(&seconds, &local);
	strftime(date, sizeof(date), "%Y-%m-%dT%H:%M:%S", &local);
	if (with_milliseconds)
		snprintf(fraction, sizeof(fraction), ".%03d", (int)(time % SECOND / MILLISECOND));

	int minutes = (int)(local.tm_gmtoff < 0 ? -local.tm_gmtoff : local.tm_gmtoff) / 60;
	snprintf(text, sizeof(text), "%s%s%c%02d:%02d", date, fraction,
		 local.tm_gmtoff < 0 ? '-' : '+', minutes / 60, minutes % 60);
	json_add_text(object, key, text);
}
