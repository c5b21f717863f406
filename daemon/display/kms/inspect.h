/* All that the kernel says of a card, for `flipbook outputs --verbose`. */
#ifndef FLIPBOOK_DISPLAY_KMS_INSPECT_H
#define FLIPBOOK_DISPLAY_KMS_INSPECT_H

#include "common/json.h"
#include "daemon/display/kms/layout.h"

/* The objects are the layout's, and their properties are read afresh. No monitor is probed. */
cJSON *inspect_card(int fd, const struct layout *layout);

#endif
