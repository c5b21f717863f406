/* Leaves the picture on a card's screens after we have gone. */
#ifndef FLIPBOOK_DISPLAY_KMS_KEEP_H
#define FLIPBOOK_DISPLAY_KMS_KEEP_H

#include "daemon/display/kms/card.h"

/* False if nothing of ours is on the screens, or it cannot be kept. Master must be dropped first.
 */
bool keep_picture(const struct card *card);

/* Whether a screen that was ours shows somebody else's buffer. */
bool keep_has_successor(const struct card *card);

#endif
