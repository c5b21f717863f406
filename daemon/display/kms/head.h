/* What we make of each of a card's connectors: whether to light it, in which mode, by which CRTC.
 */
#ifndef FLIPBOOK_DISPLAY_KMS_HEAD_H
#define FLIPBOOK_DISPLAY_KMS_HEAD_H

#include "daemon/display/kms/pipe.h"

struct head {
	struct head *next;
	uint32_t connector_id;
	struct pipe *pipe;
	char reason[128]; /* why there is no pipe */

	bool wanted;
	struct mode wish;
	drmModeModeInfo target;

	/* What is being tried: the target in the best format, until the driver refuses that. */
	drmModeModeInfo mode;
	const struct kms_format *format; /* NULL: the best */
	bool exhausted;
};

/* Brings the heads in line with the card's layout and the wishes. The card must be ours. */
void heads_update(struct card *card);

void heads_destroy(struct card *card);
void heads_describe(const struct card *card, cJSON *connectors);

#endif
