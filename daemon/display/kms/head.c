#include "daemon/display/kms/head.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/display/describe.h"
#include "daemon/display/kms/mode.h"
#include "daemon/display/kms/route.h"

#define REASON_NO_CRTC "the card has no CRTC left for it, with a format that we can draw"

static struct connector *connector_of(const struct card *card, const struct head *head)
{
	return layout_connector(card->layout, head->connector_id);
}

static void remove_pipe(struct card *card, struct head *head)
{
	struct connector *connector = card->layout ? connector_of(card, head) : NULL;

	if (connector && head->pipe && head->pipe->output.available)
		connector->crtc_id = 0;
	pipe_destroy(head->pipe);
	head->pipe = NULL;
}

/* Leaves a head for each connector, in their order. False if one could not be allocated. */
static bool match_connectors(struct card *card)
{
	struct head **link = &card->heads;

	while (*link) {
		struct head *head = *link;

		if (connector_of(card, head)) {
			link = &head->next;
			continue;
		}
		*link = head->next;
		remove_pipe(card, head);
		free(head);
	}

	for (size_t i = 0; i < card->layout->connector_count; i++) {
		uint32_t id = card->layout->connectors[i].id;

		for (link = &card->heads; *link && (*link)->connector_id != id;)
			link = &(*link)->next;
		if (!*link && !(*link = calloc(1, sizeof(**link))))
			return false;
		(*link)->connector_id = id;
	}
	return true;
}

static bool is_left_alone(const struct connector *connector)
{
	return connector->writeback || connector->non_desktop;
}

/* Why the connector is no screen, or NULL. A status of "unknown" is no reason. */
static const char *reason_to_skip(const struct connector *connector)
{
	if (connector->writeback)
		return "a writeback connector is no screen";
	if (connector->status == DRM_MODE_DISCONNECTED)
		return "no monitor is connected";
	if (connector->non_desktop)
		return "it is marked non-desktop, as a headset is";
	if (!connector->mode_count)
		return "the monitor has given no modes";
	return NULL;
}

static void start_over(struct head *head)
{
	head->mode = head->target;
	head->format = NULL;
	head->exhausted = false;
}

static void choose_target(struct card *card, struct head *head, struct mode wish)
{
	const struct connector *connector = connector_of(card, head);
	const struct crtc *crtc = layout_crtc(card->layout, connector->crtc_id);
	bool same_wish = head->wanted && memcmp(&wish, &head->wish, sizeof(wish)) == 0;
	const drmModeModeInfo *lit = NULL;

	if (same_wish)
		lit = &head->target;
	else if (!head->wanted && crtc && crtc->lit)
		lit = &crtc->mode;

	const drmModeModeInfo *target = mode_choose(connector, wish, lit);
	bool same_target = head->wanted && mode_equal(target, &head->target);

	if (wish.width && !mode_satisfies(target, wish) && !(same_wish && same_target))
		mode_report_missing(connector, wish, target);
	head->wanted = true;
	head->wish = wish;
	if (!same_target) {
		remove_pipe(card, head);
		head->target = *target;
		start_over(head);
	}
}

/* Moves on to a format with fewer bytes or, after the last, to a lesser mode. */
static void step_down(const struct card *card, struct head *head, uint32_t formats, int failure)
{
	const struct connector *connector = connector_of(card, head);

	snprintf(head->reason, sizeof(head->reason), "the driver refuses %s in %s: %s",
		 mode_name(mode_summary(&head->mode)).text, head->format->name, strerror(failure));
	log_warning("%s: %s", connector->name, head->reason);

	head->format = kms_format_below(formats, head->format->pixel.bytes);
	if (head->format)
		return;

	const drmModeModeInfo *lesser = mode_below(connector, &head->mode);
	if (lesser)
		head->mode = *lesser;
	head->exhausted = !lesser;
}

static void review_pipe(struct card *card, struct head *head)
{
	const struct connector *connector = connector_of(card, head);
	struct pipe *pipe = head->pipe;
	bool rerouted =
		card->retaken && connector->crtc_id && connector->crtc_id != pipe->route.crtc.id;

	if (pipe->refusal) {
		step_down(card, head, pipe->route.plane.formats, pipe->refusal);
		remove_pipe(card, head);
	} else if (rerouted || connector->panel_rotation != pipe->output.info.panel_rotation) {
		remove_pipe(card, head);
	} else if (card->layout_is_fresh && connector->link_bad && output_is_lit(&pipe->output)) {
		log_warning("%s: the link has failed; setting the mode again", connector->name);
		output_reset(&pipe->output);
	}
}

/* Decides what the head should show, and removes a pipe that shows something else. */
static void review(struct card *card, struct head *head)
{
	const struct connector *connector = connector_of(card, head);
	const char *reason = reason_to_skip(connector);
	struct output_wish wish = { 0 };

	if (!reason)
		wish = display_wish(card->node.display, connector->name);
	if (!wish.enabled) {
		snprintf(head->reason, sizeof(head->reason), "%s",
			 reason ? reason : REASON_DISABLED);
		head->wanted = false;
		remove_pipe(card, head);
		return;
	}
	choose_target(card, head, wish.mode);
	if (head->pipe)
		review_pipe(card, head);
	else if (head->exhausted && card->layout_is_fresh)
		start_over(head);
}

static void add_pipe(struct card *card, struct head *head)
{
	const struct connector *connector = connector_of(card, head);
	struct route route;

	if (!route_find(card, connector, &route)) {
		if (strcmp(head->reason, REASON_NO_CRTC) != 0)
			log_warning("%s: " REASON_NO_CRTC, connector->name);
		snprintf(head->reason, sizeof(head->reason), REASON_NO_CRTC);
		return;
	}
	while (!head->pipe && !head->exhausted && !card->failure) {
		if (!head->format)
			head->format = kms_format_first(route.plane.formats);
		route.mode = head->mode;
		/* A passing shortage should not cost a sign its colours for months. */
		for (int tries = 0; tries < 2 && !head->pipe; tries++)
			head->pipe = pipe_create(card, connector, &route, head->format);
		if (!head->pipe && errno == ENODEV)
			card_lose(card, errno);
		else if (!head->pipe)
			step_down(card, head, route.plane.formats, errno);
	}
}

/* A screen that is not to be used goes dark, rather than show the console's last text for ever. */
static void darken(struct card *card, struct head *head)
{
	struct connector *connector = connector_of(card, head);
	const struct crtc *crtc = layout_crtc(card->layout, connector->crtc_id);

	if (crtc && !is_left_alone(connector) && !route_uses_crtc(card, crtc->id))
		card_disable_crtc(card, crtc);
	if (!is_left_alone(connector))
		connector->crtc_id = 0;
}

static void light(struct card *card, struct pipe *pipe)
{
	if (pipe->output.available)
		return;
	vt_show_picture(card->node.vt);
	if (pipe->output.announced)
		output_set_available(&pipe->output, true);
	else
		output_announce(&pipe->output, true);
	/* The other cards may have been waiting for the VT to be claimed. */
	event_active(card->node.changed, 0, 0);
}

static void set_state(struct card *card)
{
	struct node *node = &card->node;
	bool lit = false, connected = false;

	node->unsettled = false;
	for (const struct head *head = card->heads; head; head = head->next) {
		const struct connector *connector = connector_of(card, head);

		lit |= head->pipe != NULL;
		connected |= !reason_to_skip(connector);
		node->unsettled |= head->wanted && head->exhausted;
		/* A TV that is waking says that it is there well before it says what it can show.
		 */
		node->unsettled |= connector->status == DRM_MODE_CONNECTED &&
				   (connector->lacks_edid || !connector->mode_count);
	}
	if (lit)
		node_set_state(node, NODE_IN_USE, "%s flips",
			       card->ops == &atomic_ops ? "atomic" : "legacy");
	else
		node_set_state(node, NODE_IDLE, "%s",
			       connected ? "none of its screens is used" : "it has no monitor");
}

void heads_update(struct card *card)
{
	struct head *head;

	if (!match_connectors(card)) {
		card_lose(card, ENOMEM);
		return;
	}
	/* In passes: each frees CRTCs and memory that the next may need. */
	for (head = card->heads; head; head = head->next)
		review(card, head);
	for (head = card->heads; head; head = head->next) {
		if (head->wanted && !head->pipe && !head->exhausted)
			add_pipe(card, head);
	}
	bool showing = vt_is_claimed(card->node.vt);
	for (head = card->heads; head; head = head->next) {
		if (head->pipe) {
			light(card, head->pipe);
			showing = true;
		}
	}
	/* If we show nothing anywhere, the console is all that the user has. */
	for (head = card->heads; showing && head; head = head->next) {
		if (!head->wanted)
			darken(card, head);
	}
	card->layout_is_fresh = false;
	card->retaken = false;
	set_state(card);
}

void heads_destroy(struct card *card)
{
	while (card->heads) {
		struct head *head = card->heads;

		card->heads = head->next;
		remove_pipe(card, head);
		free(head);
	}
}

static const char *status_name(drmModeConnection status)
{
	return status == DRM_MODE_CONNECTED      ? "connected"
	       : status == DRM_MODE_DISCONNECTED ? "disconnected"
						 : "unknown";
}

void heads_describe(const struct card *card, cJSON *connectors)
{
	for (size_t i = 0; card->layout && i < card->layout->connector_count; i++) {
		const struct connector *connector = &card->layout->connectors[i];
		const char *skipped = reason_to_skip(connector);
		const struct head *head = card->heads;

		while (head && head->connector_id != connector->id)
			head = head->next;

		struct connector_description description = {
			.name = connector->name,
			.status = status_name(connector->status),
			.reason = skipped ? skipped
				  : head  ? head->reason
					  : "waiting for its device",
		};
		if (head && head->pipe) {
			description.output = &head->pipe->output;
			description.refresh_mhz = mode_summary(&head->mode).refresh_mhz;
		}

		cJSON *modes = describe_connector(connectors, &description);
		for (size_t mode = 0; mode < connector->mode_count; mode++)
			describe_mode(modes, mode_summary(&connector->modes[mode]));
	}
}
