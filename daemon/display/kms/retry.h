/* Going back to a better format or mode after a shortage of memory. */
#ifndef FLIPBOOK_DISPLAY_KMS_RETRY_H
#define FLIPBOOK_DISPLAY_KMS_RETRY_H

#include "daemon/display/kms/card.h"

struct retry {
	int64_t at;    /* 0 while none is planned */
	int64_t delay; /* before `at`; it only grows */
};

/* Whether the head's search should start again now. If it is due but in vain, it is put off. */
bool retry_is_worthwhile(const struct card *card, struct head *head);

/* Sets the card's timer and the pipes' `retry_at`, for the heads that are short of memory. */
void retry_plan(struct card *card);

#endif
