#include "daemon/display/kms/head.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/display/describe.h"
#include "daemon/display/kms/mode.h"
#include "daemon/display/kms/route.h"

#define REASON_NO_CRTC "the card has no CRTC left for it, with a format that we can draw"
#define REASON_UNKNOWN                                                                             \
	"its status is unknown, and another connector has a monitor; a section "                   \
	"`[output NAME]` in the conf lights it too"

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

static void head_clear(struct card *card, struct head *head)
{
	remove_pipe(card, head);
	buffer_finish(&head->search.previous, card->node.fd);
	head->wanted = false;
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
		head_clear(card, head);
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

static void choose_target(struct card *card, struct head *head, struct mode wish)
{
	const struct connector *connector = connector_of(card, head);
	const struct crtc *crtc = layout_crtc(card->layout, connector->crtc_id);
	bool same_wish = head->wanted && memcmp(&wish, &head->wish, sizeof(wish)) == 0;
	const drmModeModeInfo *lit = NULL;

	if (same_wish)
		lit = &head->search.target;
	else if (!head->wanted && crtc && crtc->lit)
		lit = &crtc->mode;

	const drmModeModeInfo *target = mode_choose(connector, wish, lit);
	bool same_target = head->wanted && mode_equal(target, &head->search.target);

	if (wish.width && !mode_satisfies(target, wish) && !(same_wish && same_target))
		mode_report_missing(connector, wish, target);
	if (!same_target) {
		head_clear(card, head);
		head->search.target = *target;
		head->retry = (struct retry){ 0 };
		kms_search_restart(&head->search);
	}
	head->wanted = true;
	head->wish = wish;
}

/* The picture stays up meanwhile, and the connector on its CRTC, so the monitor need not blank. */
static void search_again(struct card *card, struct head *head)
{
	size_t expected_size = head->search.missed_size;

	if (head->pipe) {
		if (!card->retaken)
			connector_of(card, head)->crtc_id = head->pipe->route.crtc.id;
		head->search.previous = pipe_retire(head->pipe);
		head->pipe = NULL;
	}
	kms_search_restart(&head->search);
	head->search.expected_size = expected_size;
}

/* The kernel refuses to move a plane straight from one CRTC to another, so we follow that too. */
static bool is_rerouted(const struct layout *layout, const struct route *route)
{
	const struct connector *connector = layout_connector(layout, route->connector_id);
	const struct plane *plane = layout_plane(layout, route->plane.id);

	return (connector->crtc_id && connector->crtc_id != route->crtc.id) ||
	       (plane && plane->crtc_id && plane->crtc_id != route->crtc.id);
}

static void review_pipe(struct card *card, struct head *head)
{
	const struct connector *connector = connector_of(card, head);
	struct pipe *pipe = head->pipe;
	bool rerouted = card->retaken && is_rerouted(card->layout, &pipe->route);

	if (pipe->refusal) {
		kms_search_reject(&head->search, pipe);
		remove_pipe(card, head);
	} else if (rerouted || connector->panel_rotation != pipe->output.info.panel_rotation) {
		remove_pipe(card, head);
		kms_search_restart(&head->search);
	} else if (card->layout_is_fresh && connector->link_bad && output_is_lit(&pipe->output)) {
		log_warning("%s: the link has failed; setting the mode again", connector->name);
		output_reset(&pipe->output);
	}
}

static bool uses_a_connected_monitor(const struct card *card)
{
	for (size_t i = 0; i < card->layout->connector_count; i++) {
		const struct connector *connector = &card->layout->connectors[i];

		if (connector->status == DRM_MODE_CONNECTED && !connector_lacks_screen(connector) &&
		    display_wish(card->node.display, connector->name).enabled)
			return true;
	}
	return false;
}

/* NULL if the connector is to be lit, and then `wish` is set. */
static const char *reason_to_skip(const struct card *card, const struct connector *connector,
				  struct output_wish *wish)
{
	const char *reason = connector_lacks_screen(connector);
	if (reason)
		return reason;

	*wish = display_wish(card->node.display, connector->name);
	if (!wish->enabled)
		return REASON_DISABLED;
	/* As the kernel's console does. A Pi's composite output would take the CRTC of its HDMI. */
	if (connector->status != DRM_MODE_CONNECTED && !wish->named &&
	    uses_a_connected_monitor(card))
		return REASON_UNKNOWN;
	return NULL;
}

/* Decides what the head should show, and removes a pipe that shows something else. */
static void review(struct card *card, struct head *head)
{
	struct output_wish wish = { 0 };
	const char *reason = reason_to_skip(card, connector_of(card, head), &wish);

	if (reason) {
		head->reason = reason;
		head_clear(card, head);
		return;
	}
	choose_target(card, head, wish.mode);
	if (head->pipe)
		review_pipe(card, head);
	if (retry_is_worthwhile(card, head) || (head->search.exhausted && card->layout_is_fresh))
		search_again(card, head);
}

static bool has_route(const struct card *card, struct head *head)
{
	const struct connector *connector = connector_of(card, head);
	struct route_options options;
	bool found = route_list(card, connector, &options);

	if (!found && !head->lacks_crtc)
		log_warning("%s: " REASON_NO_CRTC, connector->name);
	head->lacks_crtc = !found;
	head->reason = found ? "looking for a mode that the driver accepts" : REASON_NO_CRTC;
	return found;
}

static bool is_connected(const struct card *card, const struct head *head)
{
	return connector_of(card, head)->status == DRM_MODE_CONNECTED;
}

/*
 * The largest mode goes first, since some CRTCs cannot drive one. But where some connector must go
 * without a CRTC, the card's own order decides which.
 */
static struct head *next_with_status(const struct card *card, bool connected)
{
	struct head *first = NULL, *largest = NULL;
	size_t wanted = 0;

	for (struct head *head = card->heads; head; head = head->next) {
		wanted += head->wanted;
		if (!head_is_searching(head) || is_connected(card, head) != connected ||
		    !has_route(card, head))
			continue;
		if (!first)
			first = head;
		if (!largest ||
		    mode_area(&head->search.target) > mode_area(&largest->search.target))
			largest = head;
	}
	return wanted > card->layout->crtc_count ? first : largest;
}

/* A connector of unknown status may have no monitor, so it gets only a CRTC that is left over. */
static struct head *next_to_light(const struct card *card)
{
	struct head *head = next_with_status(card, true);

	return head ? head : next_with_status(card, false);
}

static void report_search(const struct card *card, struct head *head)
{
	const struct kms_search *search = &head->search;
	const char *name = connector_of(card, head)->name;

	if (head->pipe && *search->first_refusal)
		log_warning("%s: %s; using %s in %s", name, search->first_refusal,
			    mode_name(mode_summary(&search->mode)).text, head->pipe->format->name);
	else if (search->exhausted && !head->has_given_up)
		log_warning(
			"%s: %s, and every other choice; `flipbook outputs --verbose` lists them",
			name, search->first_refusal);
	if (head->pipe || search->exhausted)
		head->has_given_up = search->exhausted;
}

/* A step allocates and tests, so the loop gets a turn after each that fails. False if one did. */
static bool add_pipes(struct card *card)
{
	for (struct head *head; (head = next_to_light(card));) {
		head->pipe = kms_search_step(&head->search, card, connector_of(card, head));
		report_search(card, head);
		if (!head->pipe)
			return false;
	}
	return true;
}

/* A screen that is not to be used goes dark, rather than show the console's last text for ever. */
static void darken(struct card *card, struct head *head)
{
	struct connector *connector = connector_of(card, head);
	const struct crtc *crtc = layout_crtc(card->layout, connector->crtc_id);

	if (crtc && !connector_is_reserved(connector) && !route_uses_crtc(card, crtc->id))
		card_disable_crtc(card, connector->name, crtc);
	if (!connector_is_reserved(connector))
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
	bool lit = false, shown = false, refused = false, legacy = false, connected = false;

	node->unsettled = false;
	for (const struct head *head = card->heads; head; head = head->next) {
		const struct connector *connector = connector_of(card, head);

		lit |= head->pipe != NULL;
		shown |= head->pipe && head->pipe->has_shown;
		legacy |= head->pipe && head->pipe->ops == &legacy_ops;
		connected |= !connector_lacks_screen(connector);
		refused |= head->wanted && head->search.exhausted;
		/* A TV that is waking up reads as connected well before it gives its EDID. */
		node->unsettled |= connector->status == DRM_MODE_CONNECTED &&
				   (connector->lacks_edid || !connector->mode_count);
	}
	if (lit)
		node_set_state(node, NODE_IN_USE, "%s flips", legacy ? "legacy" : "atomic");
	else if (!card->searching)
		node_set_state(node, NODE_IDLE, "%s",
			       connected ? "none of its screens is used" : "it has no monitor");
	node->unsettled |= refused;
	node->refused = refused && node->state == NODE_IDLE;
	node->unproven = !shown && node->state == NODE_IN_USE;
}

static void show_pipes(struct card *card)
{
	bool showing = vt_is_claimed(card->node.vt);
	struct head *head;

	for (head = card->heads; head; head = head->next)
		showing |= head->pipe != NULL;
	/* If we show nothing anywhere, the console is all that the user has. */
	for (head = card->heads; showing && head; head = head->next) {
		if (!head->wanted)
			darken(card, head);
	}
	for (head = card->heads; head; head = head->next) {
		if (head->pipe)
			light(card, head->pipe);
	}
}

void heads_update(struct card *card)
{
	if (!match_connectors(card)) {
		card_lose(card, ENOMEM);
		return;
	}
	/* In passes: each frees CRTCs, bandwidth and memory that the next may need. */
	for (struct head *head = card->heads; head; head = head->next)
		review(card, head);
	card->searching = !add_pipes(card);
	show_pipes(card);
	card->layout_is_fresh = false;
	card->retaken = false;
	set_state(card);

	retry_plan(card);
	if (card->searching)
		timer_set(card->timer, clock_now());
}

void heads_destroy(struct card *card)
{
	while (card->heads) {
		struct head *head = card->heads;

		card->heads = head->next;
		head_clear(card, head);
		free(head);
	}
}

static const char *status_name(drmModeConnection status)
{
	return status == DRM_MODE_CONNECTED      ? "connected"
	       : status == DRM_MODE_DISCONNECTED ? "disconnected"
						 : "unknown";
}

static const char *head_reason(const struct head *head)
{
	if (!head)
		return "waiting for its device";
	return head->wanted && head->search.exhausted ? head->search.last_refusal : head->reason;
}

void heads_describe(const struct card *card, cJSON *connectors)
{
	for (size_t i = 0; card->layout && i < card->layout->connector_count; i++) {
		const struct connector *connector = &card->layout->connectors[i];
		const char *skipped = connector_lacks_screen(connector);
		const struct head *head = card->heads;

		while (head && head->connector_id != connector->id)
			head = head->next;

		struct connector_description description = {
			.name = connector->name,
			.status = status_name(connector->status),
			.reason = skipped ? skipped : head_reason(head),
		};
		if (head && head->pipe) {
			description.output = &head->pipe->output;
			description.refresh_mhz = mode_summary(&head->search.mode).refresh_mhz;
			if (*head->search.first_refusal)
				description.fallback = head->search.first_refusal;
		}

		cJSON *modes = describe_connector(connectors, &description);
		for (size_t mode = 0; mode < connector->mode_count; mode++)
			describe_mode(modes, mode_summary(&connector->modes[mode]));
	}
}
