/* Arrays that only grow. Their capacity is the count rounded up to a power of two. */
#ifndef FLIPBOOK_CONFIG_ARRAY_H
#define FLIPBOOK_CONFIG_ARRAY_H

#include "daemon/config/config.h"

/* Makes room for one more element. NULL without memory, and `array` is then as it was. */
void *array_grow(void *array, size_t count, size_t element_size);

/* Takes `text`, which may be the NULL of a failed allocation, and frees it on failure. */
bool string_list_take(struct string_list *list, char *text);

/* Appends copies. False without memory. */
bool string_list_add_all(struct string_list *list, const struct string_list *more);

#endif
