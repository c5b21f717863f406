/* Converts the encodings that editors save text in. */
#ifndef FLIPBOOK_CONFIG_ENCODING_H
#define FLIPBOOK_CONFIG_ENCODING_H

#include "common/file.h"

/* Replaces UTF-16 or UTF-32 by UTF-8. Anything else stays as it is. */
bool encoding_to_utf8(struct bytes *text, struct error *error);

#endif
