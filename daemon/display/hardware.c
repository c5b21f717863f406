/* The machine's own screens: which nodes there are, whether they may be used now, when to retry. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/display/describe.h"
#include "daemon/display/holder.h"
#include "daemon/display/uevent.h"

/*
 * The pauses between further looks after an event, while a node cannot be opened or a monitor has
 * not given its EDID. They end, so that a machine where that is normal gets to sleep.
 */
static const int settle_delays_ms[] = { 250, 750, 1000, 1000, 1000, 2000, 4000, 8000, 16000 };

struct hardware {
	struct display *display;
	struct vt *vt;
	struct uevents *uevents;
	struct node_list nodes;
	struct event *changed, *retry_timer, *settle_timer;
	size_t settle_step;
	bool started;
	bool must_scan;
	bool reported_empty;
};

static struct node *find_node(const struct hardware *hardware, dev_t number)
{
	struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link) {
		if (node->number == number)
			break;
	}
	return node;
}

static bool add_node(struct hardware *hardware, enum device_kind kind, const char *path,
		     dev_t number)
{
	struct node *node = node_create(kind, path, number);
	if (!node)
		return false;

	node->display = hardware->display;
	node->vt = hardware->vt;
	node->changed = hardware->changed;
	node->just_added = hardware->started;
	TAILQ_INSERT_TAIL(&hardware->nodes, node, link);
	return true;
}

static void remove_node(struct hardware *hardware, struct node *node)
{
	TAILQ_REMOVE(&hardware->nodes, node, link);
	node_destroy(node);
}

/* Cards go first, since what they find decides whether a framebuffer is used. */
static void update_nodes(struct hardware *hardware)
{
	bool kms_has_screens = false;
	struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link) {
		if (node->type != &card_type)
			continue;
		node->type->update(node);
		kms_has_screens |= node->state != NODE_IDLE && node->state != NODE_FAILED;
	}
	TAILQ_FOREACH(node, &hardware->nodes, link) {
		if (node->type == &card_type)
			continue;
		node->due |= node->kms_has_screens != kms_has_screens;
		node->kms_has_screens = kms_has_screens;
		node->type->update(node);
	}
}

static void pause_nodes(struct hardware *hardware)
{
	struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link) {
		node->type->pause(node);
		node->due = true;
	}
	if (hardware->display->released)
		vt_lend(hardware->vt);
	else if (hardware->display->console_shown)
		vt_show_console(hardware->vt);
}

static void keep_timer(struct event *timer, bool needed, int64_t delay)
{
	if (!needed)
		timer_set(timer, NEVER);
	else if (!evtimer_pending(timer, NULL))
		timer_set(timer, clock_now() + delay);
}

static void plan_retries(struct hardware *hardware, bool active)
{
	bool waiting = hardware->must_scan || !uevents_are_heard(hardware->uevents);
	bool unsettled = false;
	struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link) {
		waiting |= node->state == NODE_WAITING;
		unsettled |= node->state == NODE_FAILED || node->unsettled;
	}
	/* Only a VT that we have claimed tells us when it is back. */
	if (!active)
		waiting = display_is_wanted(hardware->display) && !vt_is_claimed(hardware->vt);
	keep_timer(hardware->retry_timer, waiting, SECOND);

	if (hardware->settle_step < ARRAY_SIZE(settle_delays_ms))
		keep_timer(hardware->settle_timer, active && unsettled,
			   settle_delays_ms[hardware->settle_step] * MILLISECOND);
}

static bool hardware_is_probing(const void *state)
{
	const struct hardware *hardware = state;
	const struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link) {
		if (node->probing)
			return true;
	}
	return false;
}

/* Nodes that wait or have failed have spoken for themselves. */
static void report_if_empty(struct hardware *hardware)
{
	const struct node *node;
	bool empty = true;

	TAILQ_FOREACH(node, &hardware->nodes, link)
		empty &= node->state == NODE_IDLE;
	if (empty && !hardware->reported_empty)
		log_warning(
			"no display found; waiting for one. `flipbook outputs` lists what there "
			"is, and `--display terminal` plays without one");
	hardware->reported_empty = empty;
}

static void reconcile(struct hardware *hardware)
{
	bool active = display_is_wanted(hardware->display) && vt_is_active(hardware->vt);

	if (hardware->must_scan) {
		hardware->must_scan = false;
		if (!uevents_scan(hardware->uevents))
			hardware->must_scan = true;
	}
	if (active) {
		vt_listen(hardware->vt);
		update_nodes(hardware);
		report_if_empty(hardware);
	} else {
		pause_nodes(hardware);
	}
	plan_retries(hardware, active);
	display_check_probed(hardware->display);
}

static void hardware_update(void *state)
{
	struct hardware *hardware = state;
	struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link)
		node->due = true;
	reconcile(hardware);
}

static void distrust_everything(void *data)
{
	struct hardware *hardware = data;
	struct node *node;

	hardware->must_scan = !hardware->display->device.path;
	TAILQ_FOREACH(node, &hardware->nodes, link)
		node->due = node->hotplugged = true;
}

static void repaint(void *data)
{
	struct hardware *hardware = data;
	struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link)
		node->type->repaint(node);
}

static void handle_changed(evutil_socket_t fd, short events, void *data)
{
	reconcile(data);
}

static void handle_retry(evutil_socket_t fd, short events, void *data)
{
	struct hardware *hardware = data;
	struct node *node;

	if (!uevents_are_heard(hardware->uevents))
		distrust_everything(hardware);
	TAILQ_FOREACH(node, &hardware->nodes, link)
		node->due |= node->state == NODE_WAITING;
	reconcile(hardware);
}

static void handle_settle(evutil_socket_t fd, short events, void *data)
{
	struct hardware *hardware = data;
	struct node *node;

	hardware->settle_step++;
	TAILQ_FOREACH(node, &hardware->nodes, link) {
		if (node->state == NODE_FAILED || node->unsettled)
			node->due = node->hotplugged = true;
	}
	reconcile(hardware);
}

static void handle_found(void *data, enum device_kind kind, const char *path, dev_t number)
{
	struct hardware *hardware = data;
	const struct device *wanted = &hardware->display->device;

	if (wanted->path || (wanted->kind != DEVICE_AUTO && wanted->kind != kind) ||
	    find_node(hardware, number))
		return;
	if (!add_node(hardware, kind, path, number)) {
		log_error("%s: out of memory", path);
		hardware->must_scan = true;
	}
}

static void handle_hotplug(void *data, dev_t number)
{
	struct node *node = find_node(data, number);

	if (node)
		node->due = node->hotplugged = true;
}

static void handle_removed(void *data, dev_t number)
{
	struct hardware *hardware = data;
	struct node *node = find_node(hardware, number);

	if (!node)
		return;
	if (hardware->display->device.path) {
		node->type->close(node);
		node_set_state(node, NODE_FAILED, "it was removed; waiting for it");
	} else {
		log_info("%s was removed", node->path);
		remove_node(hardware, node);
	}
}

static void start_settling(void *data)
{
	struct hardware *hardware = data;
	struct node *node;

	hardware->settle_step = 0;
	timer_set(hardware->settle_timer, NEVER);
	TAILQ_FOREACH(node, &hardware->nodes, link)
		node->due |= node->state == NODE_FAILED;
	reconcile(hardware);
}

static void hardware_refresh(void *state)
{
	repaint(state);
	distrust_everything(state);
	start_settling(state);
}

static const struct uevent_listener uevent_listener = {
	.found = handle_found,
	.changed = handle_hotplug,
	.removed = handle_removed,
	.overflowed = distrust_everything,
	.done = start_settling,
};

static const struct vt_listener vt_listener = {
	.switched = hardware_update,
	.disturbed = repaint,
};

/* True if a picture stays on the screens, ours or a successor's. */
static bool leave_nodes(struct hardware *hardware, bool keep)
{
	bool picture_stays = false, needs_holder = false;
	struct node *node;

	if (TAILQ_EMPTY(&hardware->nodes))
		return false;

	bool console_is_up = hardware->display->console_shown || !vt_is_active(hardware->vt);
	TAILQ_FOREACH(node, &hardware->nodes, link) {
		picture_stays |= node->type->leave(node, keep && !console_is_up);
		needs_holder |= node->needs_holder;
	}
	if (needs_holder && !holder_start(&hardware->nodes, vt_descriptor(hardware->vt))) {
		log_warning("cannot start the process that keeps the picture up: %s",
			    strerror(errno));
		return false;
	}
	return picture_stays && !console_is_up;
}

static void hardware_destroy(void *state, bool keep)
{
	struct hardware *hardware = state;
	struct node *node, *next;

	/* The console returns while our buffers still exist, so that there is no black between. */
	vt_destroy(hardware->vt, leave_nodes(hardware, keep));
	for (node = TAILQ_FIRST(&hardware->nodes); node; node = next) {
		next = TAILQ_NEXT(node, link);
		remove_node(hardware, node);
	}
	uevents_destroy(hardware->uevents);
	event_release(hardware->changed);
	event_release(hardware->retry_timer);
	event_release(hardware->settle_timer);
	free(hardware);
}

static void *hardware_create(struct display *display, struct error *error)
{
	const struct device *device = &display->device;
	struct hardware *hardware = calloc(1, sizeof(*hardware));

	if (!hardware) {
		error_format(error, "out of memory");
		return NULL;
	}
	TAILQ_INIT(&hardware->nodes);
	hardware->display = display;
	hardware->changed = event_new(display->base, -1, 0, handle_changed, hardware);
	hardware->retry_timer = evtimer_new(display->base, handle_retry, hardware);
	hardware->settle_timer = evtimer_new(display->base, handle_settle, hardware);
	hardware->vt = vt_create(display, &vt_listener, hardware);
	/* Listening starts before the first scan, so that no device slips between the two. */
	hardware->uevents = uevents_create(display->base, &uevent_listener, hardware);
	hardware->must_scan = !device->path;

	if (!hardware->changed || !hardware->retry_timer || !hardware->settle_timer ||
	    !hardware->vt || !hardware->uevents ||
	    (device->path && !add_node(hardware, device->kind, device->path, 0))) {
		error_format(error, "out of memory");
		hardware_destroy(hardware, false);
		return NULL;
	}
	reconcile(hardware);
	hardware->started = true;
	return hardware;
}

static bool hardware_has_active_vt(const void *state)
{
	const struct hardware *hardware = state;

	return vt_is_claimed(hardware->vt) && vt_is_active(hardware->vt);
}

static void hardware_describe(const void *state, cJSON *devices, bool verbose)
{
	const struct hardware *hardware = state;
	const char *away = vt_is_active(hardware->vt) ? NULL : "our VT is not the active one";
	const struct node *node;

	TAILQ_FOREACH(node, &hardware->nodes, link) {
		struct device_description device = {
			.path = node->path,
			.backend = node->type->backend,
			.driver = *node->driver ? node->driver : NULL,
			.reason = away && node->state != NODE_IDLE ? away : node->reason,
			.used = node->state == NODE_IN_USE,
		};

		node->type->describe(node, describe_device(devices, &device));
	}
}

const struct backend hardware_backend = {
	.create = hardware_create,
	.destroy = hardware_destroy,
	.update = hardware_update,
	.describe = hardware_describe,
	.refresh = hardware_refresh,
	.is_probing = hardware_is_probing,
	.has_active_vt = hardware_has_active_vt,
};
