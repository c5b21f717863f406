/* One for each of a card's connectors: whether to light it, in which mode, and the pipe that does.
 */
#ifndef FLIPBOOK_DISPLAY_KMS_HEAD_H
#define FLIPBOOK_DISPLAY_KMS_HEAD_H

#include "daemon/display/kms/retry.h"
#include "daemon/display/kms/search.h"

struct head {
	struct head *next;
	uint32_t connector_id;
	struct pipe *pipe;
	const char *reason; /* why there is no pipe, unless the search has given up */

	bool wanted;
	struct mode wish;
	struct kms_search search;
	struct retry retry;
	bool lacks_crtc, has_given_up; /* so that each is logged once */
};

static inline bool head_is_searching(const struct head *head)
{
	return head->wanted && !head->pipe && !head->search.exhausted;
}

/*
 * Brings the heads in line with the card's layout and the wishes. The card must be ours. If it sets
 * the card's `searching`, it has more to do, and has set the card's timer for that.
 */
void heads_update(struct card *card);

void heads_destroy(struct card *card);
void heads_describe(const struct card *card, cJSON *connectors);

#endif
