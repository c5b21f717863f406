/* State that outlives the program that set it and would spoil our picture, and its defaults. */
#ifndef FLIPBOOK_DISPLAY_KMS_DEFAULTS_H
#define FLIPBOOK_DISPLAY_KMS_DEFAULTS_H

#include "daemon/display/kms/commit.h"

#define MAX_DEFAULTS 8

struct defaults {
	struct property_default {
		uint32_t object, property;
		uint64_t value;
		bool differs; /* from the value in the layout */
	} items[MAX_DEFAULTS];
	size_t count;
};

/* Lists those of the properties that the route's connector, CRTC and plane have. */
void defaults_list(const struct layout *layout, const struct route *route,
		   struct defaults *defaults);

/* Resets what no property reaches: a cursor that is not listed as a plane, and a gamma ramp. */
void defaults_reset_unlisted(int fd, const struct layout *layout, const struct crtc *crtc);

#endif
