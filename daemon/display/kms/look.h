/* Reading a card's layout off the loop. */
#ifndef FLIPBOOK_DISPLAY_KMS_LOOK_H
#define FLIPBOOK_DISPLAY_KMS_LOOK_H

#include "daemon/display/kms/card.h"

/* Sets `job` until the card has its new layout. A failure goes to card_lose(). */
void look_start(struct card *card, enum look look);

/* Does nothing if there is no job. */
void look_cancel(struct card *card);

#endif
