#include "daemon/display/kms/route.h"

#include "daemon/display/kms/head.h"

#define COST_OF_LAST_CHOICE 64
#define COST_OF_DISPLACING 1000

/* From best to worst. */
enum plane_rank {
	OWN_PLANE,
	PLANE_ON_THIS_CRTC,
	FREE_PLANE,
	PLANE_ON_ANOTHER_CRTC,
	PLANE_RANKS
};

bool route_uses_crtc(const struct card *card, uint32_t crtc_id)
{
	for (const struct head *head = card->heads; head; head = head->next) {
		if (head->pipe && head->pipe->route.crtc.id == crtc_id)
			return true;
	}
	return false;
}

static bool uses_plane(const struct card *card, uint32_t plane_id)
{
	for (const struct head *head = card->heads; head; head = head->next) {
		if (head->pipe && head->pipe->route.plane.id == plane_id)
			return true;
	}
	return false;
}

/* The CRTCs that the connector can reach and may take, a bit for each. */
static uint32_t free_crtcs(const struct card *card, const struct connector *connector)
{
	uint32_t set = 0;

	for (size_t i = 0; i < card->layout->crtc_count; i++) {
		const struct crtc *crtc = &card->layout->crtcs[i];

		if (!route_uses_crtc(card, crtc->id) &&
		    !layout_reserves_crtc(card->layout, crtc->id))
			set |= crtc->bit;
	}
	return set & connector->possible_crtcs;
}

/* The head's connector if it is still to be lit and is not `connector`, or else NULL. */
static const struct connector *rival(const struct card *card, const struct head *head,
				     const struct connector *connector)
{
	if (!head_is_searching(head) || head->connector_id == connector->id)
		return NULL;
	return layout_connector(card->layout, head->connector_id);
}

/* What taking this CRTC would cost the connectors that are still to be lit. */
static int crtc_cost(const struct card *card, const struct connector *connector,
		     const struct crtc *crtc)
{
	int total = 1;

	/* Staying where it is needs no modeset. */
	if (connector->crtc_id == crtc->id)
		return 0;
	for (const struct head *head = card->heads; head; head = head->next) {
		const struct connector *other = rival(card, head, connector);

		if (other && other->possible_crtcs & crtc->bit)
			total += other->crtc_id == crtc->id
					 ? COST_OF_DISPLACING
					 : COST_OF_LAST_CHOICE /
						   __builtin_popcount(other->possible_crtcs);
	}
	return total;
}

/* The CRTCs that are the last one left to some other connector. */
static uint32_t needed_crtcs(const struct card *card, const struct connector *connector)
{
	uint32_t needed = 0;

	for (const struct head *head = card->heads; head; head = head->next) {
		const struct connector *other = rival(card, head, connector);
		uint32_t set = other ? free_crtcs(card, other) : 0;

		if (__builtin_popcount(set) == 1)
			needed |= set;
	}
	return needed;
}

/*
 * On tidss and msm any primary plane fits any CRTC. Legacy calls, a successor's too, use the CRTC's
 * own, and drivers list those in the order of the CRTCs.
 */
static enum plane_rank rank_plane(const struct plane *plane, const struct crtc *crtc, bool own)
{
	if (plane->crtc_id && plane->crtc_id != crtc->id)
		return PLANE_ON_ANOTHER_CRTC;
	return own ? OWN_PLANE : plane->crtc_id ? PLANE_ON_THIS_CRTC : FREE_PLANE;
}

/* Keeps them in order of cost. When there are too many, the dearest is left out. */
static void insert(struct route_options *options, struct route_option option)
{
	size_t at = options->count;

	if (options->count < MAX_ROUTE_OPTIONS)
		options->count++;
	for (; at > 0 && options->items[at - 1].cost > option.cost; at--) {
		if (at < MAX_ROUTE_OPTIONS)
			options->items[at] = options->items[at - 1];
	}
	if (at < MAX_ROUTE_OPTIONS)
		options->items[at] = option;
}

static void add_planes(const struct card *card, const struct crtc *crtc, int cost,
		       struct route_options *options)
{
	ptrdiff_t primaries = 0;

	for (size_t i = 0; i < card->layout->plane_count; i++) {
		const struct plane *plane = &card->layout->planes[i];
		if (!plane->primary)
			continue;

		int rank = (int)rank_plane(plane, crtc, primaries++ == crtc - card->layout->crtcs);
		if (plane->formats && plane->possible_crtcs & crtc->bit &&
		    !uses_plane(card, plane->id))
			insert(options,
			       (struct route_option){ crtc, plane, cost * PLANE_RANKS + rank });
	}
}

/* A better mode is not worth another screen, so only the first choice may take a needed CRTC. */
static void spare_needed_crtcs(struct route_options *options, uint32_t needed)
{
	size_t kept = 0;

	for (size_t i = 0; i < options->count; i++) {
		const struct crtc *crtc = options->items[i].crtc;

		if (crtc == options->items[0].crtc || !(crtc->bit & needed))
			options->items[kept++] = options->items[i];
	}
	options->count = kept;
}

bool route_list(const struct card *card, const struct connector *connector,
		struct route_options *options)
{
	uint32_t set = free_crtcs(card, connector);

	options->count = 0;
	for (size_t i = 0; i < card->layout->crtc_count; i++) {
		const struct crtc *crtc = &card->layout->crtcs[i];

		if (set & crtc->bit)
			add_planes(card, crtc, crtc_cost(card, connector, crtc), options);
	}
	spare_needed_crtcs(options, needed_crtcs(card, connector));

	options->formats = 0;
	for (size_t i = 0; i < options->count; i++)
		options->formats |= options->items[i].plane->formats;
	return options->count;
}
