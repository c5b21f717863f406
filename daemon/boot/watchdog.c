#include "daemon/boot/watchdog.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>

#include "daemon/base/timer.h"

/* So a stall of up to 15 s is survived, which is far more than a slow modeset takes. */
#define TIMEOUT_SECONDS 20
#define RESET_SECONDS 5

struct watchdog {
	timer_t timer;
	struct event *reset;
};

static void reset(struct watchdog *watchdog)
{
	struct itimerspec timeout = { .it_value.tv_sec = TIMEOUT_SECONDS };

	timer_settime(watchdog->timer, 0, &timeout, NULL);
}

static void on_reset(evutil_socket_t fd, short what, void *data)
{
	reset(data);
}

struct watchdog *watchdog_create(struct event_base *base)
{
	/* SIGKILL also ends a stopped process, and dumps no core with half a passphrase in it. */
	struct sigevent action = { .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL };
	struct timeval interval = { .tv_sec = RESET_SECONDS };
	struct watchdog *watchdog = malloc(sizeof(*watchdog));

	if (!watchdog || timer_create(CLOCK_MONOTONIC, &action, &watchdog->timer) < 0) {
		free(watchdog);
		return NULL;
	}
	watchdog->reset = event_new(base, -1, EV_PERSIST, on_reset, watchdog);
	if (!watchdog->reset || event_add(watchdog->reset, &interval) < 0) {
		watchdog_destroy(watchdog);
		return NULL;
	}
	reset(watchdog);
	return watchdog;
}

void watchdog_destroy(struct watchdog *watchdog)
{
	if (!watchdog)
		return;
	timer_delete(watchdog->timer);
	event_release(watchdog->reset);
	free(watchdog);
}
