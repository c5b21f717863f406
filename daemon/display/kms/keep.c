#include "daemon/display/kms/keep.h"

#include <string.h>
#include <xf86drm.h>

#include "daemon/display/kms/head.h"

/* Since Linux 6.8, and libdrm 2.4.118. */
#ifndef DRM_IOCTL_MODE_CLOSEFB
struct drm_mode_closefb {
	uint32_t fb_id, pad;
};
#define DRM_IOCTL_MODE_CLOSEFB DRM_IOWR(0xD0, struct drm_mode_closefb)
#endif

size_t keep_count_shown(const struct card *card)
{
	size_t count = 0;

	for (const struct head *head = card->heads; head; head = head->next)
		count += head->pipe && pipe_owns_fb(head->pipe, pipe_shown_fb(head->pipe));
	return count;
}

bool keep_has_successor(const struct card *card)
{
	for (const struct head *head = card->heads; head; head = head->next) {
		uint32_t fb_id = head->pipe ? pipe_shown_fb(head->pipe) : 0;

		if (fb_id && !pipe_owns_fb(head->pipe, fb_id))
			return true;
	}
	return false;
}

/* These are removed when the native driver loads, and warn of a framebuffer that nobody owns. */
static bool is_firmware(const struct card *card)
{
	static const char *const drivers[] = { "simpledrm", "ofdrm", "efidrm", "vesadrm" };

	for (size_t i = 0; i < ARRAY_SIZE(drivers); i++) {
		if (strcmp(card->node.driver, drivers[i]) == 0)
			return true;
	}
	return false;
}

bool keep_without_holder(const struct card *card)
{
	/* The console's framebuffer, if the card has one, replaces any other at the last close. */
	if (node_has_sibling(&card->node, "graphics") || is_firmware(card))
		return false;
	for (const struct head *head = card->heads; head; head = head->next) {
		struct drm_mode_closefb request = { head->pipe ? pipe_shown_fb(head->pipe) : 0 };

		if (request.fb_id && pipe_owns_fb(head->pipe, request.fb_id) &&
		    drmIoctl(card->node.fd, DRM_IOCTL_MODE_CLOSEFB, &request) < 0)
			return false;
	}
	return true;
}
