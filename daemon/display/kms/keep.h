/* What is on a card's screens as we leave. */
#ifndef FLIPBOOK_DISPLAY_KMS_KEEP_H
#define FLIPBOOK_DISPLAY_KMS_KEEP_H

#include "daemon/display/kms/card.h"

/* How many screens show a buffer of ours. Allocates nothing. */
size_t keep_count_shown(const struct card *card);

/* Whether a screen that was ours shows somebody else's buffer. */
bool keep_has_successor(const struct card *card);

/* Gives the buffers that are shown to the kernel. False if they will not outlast our descriptor. */
bool keep_without_holder(const struct card *card);

#endif
