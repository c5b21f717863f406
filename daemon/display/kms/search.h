/*
 * The search for a way to light a connector. Each step has one mode and one size of pixel, and
 * tries them on every free CRTC, with each plane and each format of that size. The steps go down
 * through the sizes of pixel, and then to the next lesser mode.
 */
#ifndef FLIPBOOK_DISPLAY_KMS_SEARCH_H
#define FLIPBOOK_DISPLAY_KMS_SEARCH_H

#include "daemon/display/kms/pipe.h"

struct kms_search {
	drmModeModeInfo target;

	/* The step that it has come to. */
	drmModeModeInfo mode;
	unsigned pixel_bytes;   /* 0 before the first step */
	uint32_t refused_crtcs; /* those on which a real commit has failed, a bit for each */
	bool legacy; /* no test has passed, so it takes the steps again with legacy calls */
	bool exhausted;

	bool has_stepped_down;
	bool doubts_atomic; /* a test has failed, and none has passed for another connector */
	size_t missed_size; /* of the smallest buffer that there was no memory for, or 0 */
	char first_refusal[128], last_refusal[128]; /* empty if there was none */

	/* The last pipe's picture. It stays up until the next pipe's, if there is room for both. */
	struct buffer previous;
	size_t expected_size; /* of buffers that are known to fit once `previous` is freed */
};

/* Goes back to the target. */
void kms_search_restart(struct kms_search *search);

/* Takes one step. NULL if it found nothing. The connector must have a route. */
struct pipe *kms_search_step(struct kms_search *search, struct card *card,
			     const struct connector *connector);

/* Moves past the choice of a pipe whose real commits have failed. */
void kms_search_reject(struct kms_search *search, const struct pipe *pipe);

#endif
