#include "daemon/display/kms/route.h"

#include <limits.h>

#include "daemon/display/kms/head.h"

#define COST_OF_LAST_CHOICE 64
#define COST_OF_DISPLACING 1000
#define IMPOSSIBLE INT_MAX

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

static const struct plane *find_plane(const struct card *card, const struct crtc *crtc)
{
	const struct plane *found = NULL;

	for (size_t i = 0; i < card->layout->plane_count; i++) {
		const struct plane *plane = &card->layout->planes[i];

		if (!plane->primary || !plane->formats || !(plane->possible_crtcs & crtc->bit) ||
		    uses_plane(card, plane->id))
			continue;
		if (plane->crtc_id == crtc->id)
			return plane;
		if (!found || (found->crtc_id && !plane->crtc_id))
			found = plane;
	}
	return found;
}

/* What taking this CRTC would cost the connectors that are still to be lit. */
static int cost(const struct card *card, const struct connector *connector, const struct crtc *crtc)
{
	int total = 1;

	if (!(connector->possible_crtcs & crtc->bit) || route_uses_crtc(card, crtc->id) ||
	    !find_plane(card, crtc))
		return IMPOSSIBLE;
	/* Staying where it is needs no modeset. */
	if (connector->crtc_id == crtc->id)
		return 0;

	for (const struct head *head = card->heads; head; head = head->next) {
		const struct connector *other = layout_connector(card->layout, head->connector_id);

		if (other->crtc_id == crtc->id && (other->non_desktop || other->writeback))
			return IMPOSSIBLE;
		if (other == connector || !head->wanted || head->pipe ||
		    !(other->possible_crtcs & crtc->bit))
			continue;
		total += other->crtc_id == crtc->id
				 ? COST_OF_DISPLACING
				 : COST_OF_LAST_CHOICE / __builtin_popcount(other->possible_crtcs);
	}
	return total;
}

bool route_find(const struct card *card, const struct connector *connector, struct route *route)
{
	const struct crtc *best = NULL;
	int lowest = IMPOSSIBLE;

	for (size_t i = 0; i < card->layout->crtc_count; i++) {
		int price = cost(card, connector, &card->layout->crtcs[i]);

		if (price < lowest) {
			lowest = price;
			best = &card->layout->crtcs[i];
		}
	}
	if (best)
		*route = (struct route){ connector->id, *best, *find_plane(card, best) };
	return best;
}
