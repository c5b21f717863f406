/* The CRTCs and primary planes that a connector could use, among those that no pipe is using. */
#ifndef FLIPBOOK_DISPLAY_KMS_ROUTE_H
#define FLIPBOOK_DISPLAY_KMS_ROUTE_H

#include "daemon/display/kms/card.h"

#define MAX_ROUTE_OPTIONS 64

/* The best comes first. The pointers are into the card's layout. */
struct route_options {
	struct route_option {
		const struct crtc *crtc;
		const struct plane *plane;
		int cost;
	} items[MAX_ROUTE_OPTIONS];
	size_t count;
	uint32_t formats; /* of all the planes together */
};

bool route_uses_crtc(const struct card *card, uint32_t crtc_id);

/* False if there is none. */
bool route_list(const struct card *card, const struct connector *connector,
		struct route_options *options);

#endif
