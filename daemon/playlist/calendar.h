/* Follows the wall clock without polling: scheduled changes, jumps, time zones and suspends. */
#ifndef FLIPBOOK_PLAYLIST_CALENDAR_H
#define FLIPBOOK_PLAYLIST_CALENDAR_H

#include "daemon/base/job.h"
#include "daemon/playlist/schedule.h"

struct calendar;

/* After any of these, schedule_choose() may give another answer. */
enum calendar_change {
	CALENDAR_DUE,     /* a scheduled time has come, or the time zone has changed */
	CALENDAR_JUMPED,  /* the clock was set */
	CALENDAR_RESUMED, /* it jumped because the machine was suspended */
};

/* NULL with errno on failure. */
struct calendar *calendar_create(struct event_base *base, struct jobs *jobs,
				 void (*changed)(void *data, enum calendar_change change),
				 void *data);
void calendar_destroy(struct calendar *calendar);

/* Waits for the changes of this schedule, which must stay until the next call. */
void calendar_follow(struct calendar *calendar, const struct schedule *schedule);

/* Reports a jump now, if there has been one that the loop has not yet seen. Cheap. */
void calendar_check(struct calendar *calendar);

#endif
