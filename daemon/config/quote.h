/*
 * Quotes and comments. A quote counts only at the start of a value, so an apostrophe in a path
 * needs no care. Between double quotes, \", \\ and \xNN are escapes; other backslashes are text.
 */
#ifndef FLIPBOOK_CONFIG_QUOTE_H
#define FLIPBOOK_CONFIG_QUOTE_H

#include "daemon/config/span.h"

/* Just past the closing quote: text.start if no quote opens there, and NULL if it never closes. */
const char *quote_end(struct span text);

/* What is between the quotes of a text that ends at its quote_end(). Other text is unchanged. */
struct span quote_inside(struct span text);

/* The same with its escapes undone, from malloc(). */
char *quote_remove(struct span text);

/* A trimmed `text` without the comment at its end. */
struct span comment_remove(struct span text);

/* Whether `text` would be read as something else without quotes. */
bool quote_is_needed(const char *text);

#endif
