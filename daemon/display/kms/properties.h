/* A KMS object's properties in a form that people can read. */
#ifndef FLIPBOOK_DISPLAY_KMS_PROPERTIES_H
#define FLIPBOOK_DISPLAY_KMS_PROPERTIES_H

#include <stdint.h>

#include "common/json.h"

/*
 * An object with a member for each property: a number, the names of an enum's or a bitmask's value,
 * or null for no blob. An EDID is given in hex, and another blob by its size.
 */
cJSON *properties_describe(int fd, uint32_t object_id);

#endif
