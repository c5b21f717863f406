/*
 * The kernel's own events are the ones acted on: they come with no udevd, and all through a
 * switch-root. But they come before udevd has given the node its group, so its events are heard
 * too.
 */
#include "daemon/display/uevent.h"

#include <errno.h>
#include <libudev.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"

struct source {
	struct udev_monitor *monitor;
	struct event *readable;
};

struct uevents {
	const struct uevent_listener *listener;
	void *data;
	struct udev *udev;
	struct source kernel, udevd;
};

static const struct {
	const char *subsystem, *prefix;
	enum device_kind kind;
} classes[] = {
	{ "drm", "card", DEVICE_DRM },
	{ "graphics", "fb", DEVICE_FBDEV },
};

/* Passes over connectors, render nodes and fbcon, which share these subsystems. */
static bool classify(struct udev_device *device, enum device_kind *kind)
{
	const char *name = udev_device_get_sysname(device);

	if (!name || !udev_device_get_devnode(device))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(classes); i++) {
		if (strncmp(name, classes[i].prefix, strlen(classes[i].prefix)) == 0) {
			*kind = classes[i].kind;
			return true;
		}
	}
	return false;
}

/* With no action, as from a scan, the device is simply there. */
static bool report(const struct uevents *uevents, struct udev_device *device)
{
	const char *action = udev_device_get_action(device);
	dev_t number = udev_device_get_devnum(device);
	enum device_kind kind;

	if (!classify(device, &kind))
		return false;
	if (action && strcmp(action, "remove") == 0) {
		uevents->listener->removed(uevents->data, number);
		return true;
	}
	uevents->listener->found(uevents->data, kind, udev_device_get_devnode(device), number);
	if (action && strcmp(action, "change") == 0)
		uevents->listener->changed(uevents->data, number);
	return true;
}

static void handle_kernel(evutil_socket_t fd, short events, void *data)
{
	struct uevents *uevents = data;
	struct udev_device *device;
	bool any = false;

	errno = 0;
	while ((device = udev_monitor_receive_device(uevents->kernel.monitor))) {
		any |= report(uevents, device);
		udev_device_unref(device);
		errno = 0;
	}
	if (errno == ENOBUFS || errno == ENOMEM) {
		uevents->listener->overflowed(uevents->data);
		any = true;
	}
	if (any)
		uevents->listener->done(uevents->data);
}

static void handle_udevd(evutil_socket_t fd, short events, void *data)
{
	struct uevents *uevents = data;

	udev_device_unref(udev_monitor_receive_device(uevents->udevd.monitor));
	uevents->listener->done(uevents->data);
}

static void source_finish(struct source *source)
{
	event_release(source->readable);
	udev_monitor_unref(source->monitor);
	*source = (struct source){ 0 };
}

static bool source_init(struct source *source, struct uevents *uevents, struct event_base *base,
			const char *name, event_callback_fn handler)
{
	struct udev_monitor *monitor = udev_monitor_new_from_netlink(uevents->udev, name);
	bool ready = monitor;

	source->monitor = monitor;
	for (size_t i = 0; ready && i < ARRAY_SIZE(classes); i++)
		ready = udev_monitor_filter_add_match_subsystem_devtype(
				monitor, classes[i].subsystem, NULL) >= 0;
	if (ready && udev_monitor_enable_receiving(monitor) >= 0)
		source->readable = event_new(base, udev_monitor_get_fd(monitor),
					     EV_READ | EV_PERSIST, handler, uevents);
	if (source->readable && event_add(source->readable, NULL) == 0)
		return true;
	source_finish(source);
	return false;
}

struct uevents *uevents_create(struct event_base *base, const struct uevent_listener *listener,
			       void *data)
{
	struct uevents *uevents = malloc(sizeof(*uevents));
	if (!uevents)
		return NULL;

	*uevents = (struct uevents){ listener, data, udev_new() };
	if (!uevents->udev) {
		free(uevents);
		return NULL;
	}
	if (!source_init(&uevents->kernel, uevents, base, "kernel", handle_kernel))
		log_warning("cannot listen for hotplug events on a netlink socket; "
			    "looking for screens every second instead");
	source_init(&uevents->udevd, uevents, base, "udev", handle_udevd);
	return uevents;
}

void uevents_destroy(struct uevents *uevents)
{
	if (!uevents)
		return;
	source_finish(&uevents->kernel);
	source_finish(&uevents->udevd);
	udev_unref(uevents->udev);
	free(uevents);
}

bool uevents_scan(struct uevents *uevents)
{
	/* libudev spends dozens of system calls on each entry that it cannot rule out by name. */
	static const char *const names[] = { "card?", "card??", "card???", "fb[0-9]*" };
	struct udev_enumerate *scan = udev_enumerate_new(uevents->udev);
	struct udev_list_entry *entry;
	bool complete = scan;

	for (size_t i = 0; complete && i < ARRAY_SIZE(classes); i++)
		complete = udev_enumerate_add_match_subsystem(scan, classes[i].subsystem) >= 0;
	for (size_t i = 0; complete && i < ARRAY_SIZE(names); i++)
		complete = udev_enumerate_add_match_sysname(scan, names[i]) >= 0;
	if (!complete || udev_enumerate_scan_devices(scan) < 0) {
		udev_enumerate_unref(scan);
		return false;
	}
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(scan)) {
		struct udev_device *device = udev_device_new_from_syspath(
			uevents->udev, udev_list_entry_get_name(entry));

		if (device)
			report(uevents, device);
		else
			complete = false;
		udev_device_unref(device);
	}
	udev_enumerate_unref(scan);
	return complete;
}

bool uevents_are_heard(const struct uevents *uevents)
{
	return uevents->kernel.monitor;
}
