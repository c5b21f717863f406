/* Finds a connector a CRTC and a plane that no pipe is using. */
#ifndef FLIPBOOK_DISPLAY_KMS_ROUTE_H
#define FLIPBOOK_DISPLAY_KMS_ROUTE_H

#include "daemon/display/kms/card.h"

bool route_uses_crtc(const struct card *card, uint32_t crtc_id);

/* Fills in all but the mode. False if there is none to be had. */
bool route_find(const struct card *card, const struct connector *connector, struct route *route);

#endif
