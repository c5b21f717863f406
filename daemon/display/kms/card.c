/* Opening a card, being its master, reading its layout off the loop, and its flip events. */
#include "daemon/display/kms/card.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/display/kms/head.h"
#include "daemon/display/kms/keep.h"

struct look_job {
	struct card *card;
	int fd; /* its own, since the card may be closed meanwhile */
	bool probe;
	bool as_master;
	struct layout *layout;
	int failure;
};

void card_lose(struct card *card, int failure)
{
	card->failure = failure;
	event_active(card->node.changed, 0, 0);
}

void card_disable_crtc(struct card *card, const struct crtc *crtc)
{
	int failure = card->ops->disable(card->node.fd, card->layout, crtc);

	if (failure && card->ops != &legacy_ops)
		failure = legacy_ops.disable(card->node.fd, card->layout, crtc);
	if (failure && failure != ENODEV)
		log_warning("%s: cannot turn a screen off: %s", card->node.path, strerror(failure));
}

static void look_work(void *data)
{
	struct look_job *job = data;

	job->layout = layout_read(job->fd, job->probe);
	job->failure = errno;
}

static void look_done(void *data)
{
	struct look_job *job = data;
	struct card *card = job->card;

	card->job = NULL;
	if (!job->layout) {
		card_lose(card, job->failure ? job->failure : EIO);
		return;
	}
	layout_destroy(card->layout);
	card->layout = job->layout;
	job->layout = NULL;
	card->layout_is_fresh = true;
	card->layout_is_ours = job->as_master;
	event_active(card->node.changed, 0, 0);
}

static void look_destroy(void *data)
{
	struct look_job *job = data;

	if (job->fd >= 0)
		close(job->fd);
	layout_destroy(job->layout);
	free(job);
}

static void start_look(struct card *card, enum look look)
{
	static const struct job_type type = { look_work, look_done, look_destroy };
	struct look_job *job = malloc(sizeof(*job));

	if (job) {
		*job = (struct look_job){ card, fcntl(card->node.fd, F_DUPFD_CLOEXEC, 0),
					  look == LOOK_PROBE, card->master };
		card->job = job_start(card->node.display->jobs, &type, job);
	}
	if (!card->job)
		card_lose(card, errno);
}

static void cancel_look(struct card *card)
{
	if (card->job)
		card->needed = LOOK_PROBE;
	job_cancel(card->job);
	card->job = NULL;
	card->node.probing = false;
}

/* drmHandleEvent() has no way to pass its handlers the card. */
static void handle_readable(evutil_socket_t fd, short events, void *data)
{
	struct card *card = data;
	/* The only events that we ask for are flips, and a read never splits one. */
	struct drm_event_vblank flips[16];

	ssize_t size = read(fd, flips, sizeof(flips));
	if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
		event_del(card->readable);
		card_lose(card, size ? errno : ENODEV);
	}
	for (ssize_t i = 0; i < size / (ssize_t)sizeof(flips[0]); i++) {
		for (struct head *head = card->heads; head; head = head->next) {
			if (head->pipe)
				pipe_handle_event(head->pipe, flips[i].user_data);
		}
	}
}

static void close_device(struct card *card)
{
	event_release(card->readable);
	card->readable = NULL;
	if (card->node.fd >= 0)
		close(card->node.fd);
	card->node.fd = -1;
}

static void drop_master(struct card *card)
{
	if (card->master)
		drmDropMaster(card->node.fd);
	card->master = false;
	card->layout_is_ours = false;
}

static void card_pause(struct node *node)
{
	struct card *card = (struct card *)node;

	cancel_look(card);
	drop_master(card);
	for (struct head *head = card->heads; head; head = head->next) {
		if (head->pipe)
			output_set_available(&head->pipe->output, false);
	}
}

/* The kernel frees the buffers with the descriptor, unless a holder shares it. */
static void card_close(struct node *node)
{
	struct card *card = (struct card *)node;

	cancel_look(card);
	drop_master(card);
	close_device(card);
	heads_destroy(card);
	layout_destroy(card->layout);
	card->layout = NULL;
	card->failure = 0;
	node->unsettled = false;
}

static bool atomic_is_allowed(void)
{
	const char *forbidden = getenv("FLIPBOOK_NO_ATOMIC");

	return !forbidden || !*forbidden || strcmp(forbidden, "0") == 0;
}

static bool identify(struct card *card)
{
	struct node *node = &card->node;
	struct drm_version version = { .name = node->driver, .name_len = sizeof(node->driver) - 1 };
	uint64_t has_dumb_buffers = 0;

	memset(node->driver, 0, sizeof(node->driver));
	if (drmIoctl(node->fd, DRM_IOCTL_VERSION, &version) < 0) {
		node_fail(node, "use it as a DRM card", errno);
		return false;
	}
	if (drmGetCap(node->fd, DRM_CAP_DUMB_BUFFER, &has_dumb_buffers) < 0 || !has_dumb_buffers ||
	    drmSetClientCap(node->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1) < 0) {
		node_set_state(node, NODE_IDLE, "it only renders: it has no modesetting");
		return false;
	}

	bool atomic =
		atomic_is_allowed() && drmSetClientCap(node->fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
	card->ops = atomic ? &atomic_ops : &legacy_ops;
	return true;
}

static bool open_device(struct card *card)
{
	struct node *node = &card->node;
	/* Opened before the old one is closed, since a last close brings the console back. */
	int fd = node_open(node);

	close_device(card);
	node->fd = fd;
	if (fd < 0 || !identify(card))
		return false;
	card->needed = LOOK_PROBE;
	card->readable =
		event_new(node->display->base, fd, EV_READ | EV_PERSIST, handle_readable, card);
	if (card->readable && event_add(card->readable, NULL) == 0)
		return true;
	node_fail(node, "watch it", ENOMEM);
	return false;
}

static bool become_master(int fd)
{
	return drmSetMaster(fd) == 0 || (errno == EACCES && drmIsMaster(fd));
}

static void take(struct card *card)
{
	struct node *node = &card->node;
	bool was_open = node->fd >= 0;

	card->master = was_open && become_master(node->fd);
	/* Without CAP_SYS_ADMIN, a descriptor that has never been master can never become it. */
	if (!card->master && (!was_open || (errno == EACCES && !card->heads))) {
		if (!open_device(card)) {
			card_close(node);
			return;
		}
		card->master = become_master(node->fd);
	}

	if (card->master) {
		card->retaken = true;
		card->needed = MAX(card->needed, LOOK_CACHED);
	} else if (errno == ENODEV) {
		card_lose(card, errno);
	} else {
		node_set_busy(node);
		vt_switch_to(node->vt);
		/* For `flipbook outputs`. */
		if (!card->layout && !card->job)
			start_look(card, LOOK_CACHED);
	}
}

static void settle_failure(struct card *card)
{
	struct node *node = &card->node;
	int failure = card->failure;

	card->failure = 0;
	if (failure == ENODEV || !card->readable || !event_pending(card->readable, EV_READ, NULL))
		card_close(node);
	else
		card_pause(node);
	card->needed = LOOK_PROBE;
	node->due = false;
	if (failure == EACCES)
		node_set_busy(node);
	else
		node_fail(node, "use it", failure);
}

static void card_update(struct node *node)
{
	struct card *card = (struct card *)node;

	if (card->failure)
		settle_failure(card);
	if (node->hotplugged)
		card->needed = LOOK_PROBE;
	if (node->state == NODE_IDLE && card->layout && vt_is_claimed(node->vt))
		node->due = true;
	if (node->due && !card->master)
		take(card);
	node->due = node->hotplugged = false;

	if (card->master && card->layout_is_ours && !card->job)
		heads_update(card);
	if (card->master && card->needed && !card->job) {
		start_look(card, card->needed);
		card->needed = LOOK_NONE;
	}
	node->probing = card->job;

	/* With no VT to tell us of a switch, a card that we only sat on would lock others out. */
	if (node->state == NODE_IDLE && !card->job && !vt_is_claimed(node->vt))
		drop_master(card);
}

static void card_repaint(struct node *node)
{
	for (struct head *head = ((struct card *)node)->heads; head; head = head->next) {
		if (head->pipe && head->pipe->output.available)
			output_reset(&head->pipe->output);
	}
}

static bool card_leave(struct node *node, bool keep)
{
	struct card *card = (struct card *)node;
	bool succeeded = !card->master && keep_has_successor(card);

	card_pause(node);
	keep = keep && keep_count_shown(card);
	node->needs_holder = keep && !keep_without_holder(card);
	return keep || succeeded;
}

static size_t card_count_shown(const struct node *node)
{
	return keep_count_shown((const struct card *)node);
}

static void card_describe(const struct node *node, cJSON *connectors)
{
	heads_describe((const struct card *)node, connectors);
}

const struct node_type card_type = {
	.backend = "drm",
	.size = sizeof(struct card),
	.update = card_update,
	.pause = card_pause,
	.repaint = card_repaint,
	.leave = card_leave,
	.count_shown = card_count_shown,
	.close = card_close,
	.describe = card_describe,
};
