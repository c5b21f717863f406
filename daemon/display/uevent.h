/* Finds cards and framebuffers through libudev, and follows them as they come, change and go. */
#ifndef FLIPBOOK_DISPLAY_UEVENT_H
#define FLIPBOOK_DISPLAY_UEVENT_H

#include <event2/event.h>
#include <stdbool.h>
#include <sys/types.h>

#include "common/device.h"

struct uevents;

struct uevent_listener {
	/* May name a device that is known already. Its node need not be there yet. */
	void (*found)(void *data, enum device_kind kind, const char *path, dev_t number);
	void (*changed)(void *data, dev_t number);
	void (*removed)(void *data, dev_t number);
	/* Events were lost, so anything may have happened. */
	void (*overflowed)(void *data);
	/* After any of the above, and when udevd has set a node's permissions. */
	void (*done)(void *data);
};

/* NULL only for lack of memory. */
struct uevents *uevents_create(struct event_base *base, const struct uevent_listener *listener,
			       void *data);
void uevents_destroy(struct uevents *uevents);

/* Calls `found` for each device that there is. False if the list could not be made. */
bool uevents_scan(struct uevents *uevents);

/* Whether events will come. If not, only uevents_scan() finds anything. */
bool uevents_are_heard(const struct uevents *uevents);

#endif
