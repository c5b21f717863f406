/* One interface over atomic and legacy modesetting. */
#ifndef FLIPBOOK_DISPLAY_KMS_COMMIT_H
#define FLIPBOOK_DISPLAY_KMS_COMMIT_H

#include "common/rect.h"
#include "daemon/display/kms/layout.h"

/* What joins a buffer to a monitor. The ids stay valid from one layout to the next. */
struct route {
	uint32_t connector_id;
	struct crtc crtc;
	struct plane plane;
	drmModeModeInfo mode;
};

struct commit {
	const struct layout *layout;
	const struct route *route;
	int fd;
	uint32_t fb_id;
	bool modeset;
	struct rect damage; /* since the last commit */
	uint32_t serial;    /* comes back as the user data of the flip event */
};

/* Not an errno: the commit is on the screen already, and no event will come. */
#define COMMIT_DONE (-1)

/* These return 0 or an errno. */
struct commit_ops {
	/* May return COMMIT_DONE. A flip neither blocks nor allocates. */
	int (*show)(const struct commit *commit);
	/*
	 * Asks whether the card could show these routes and framebuffers, with its other CRTCs off.
	 * Changes nothing. NULL if there is no way to ask.
	 */
	int (*test)(int fd, const struct layout *layout, const struct commit *commits,
		    size_t count);
	/* Turns the CRTC off, and frees all that is attached to it. */
	int (*disable)(int fd, const struct layout *layout, const struct crtc *crtc);
};

extern const struct commit_ops atomic_ops, legacy_ops;

#endif
