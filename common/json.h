/* What cJSON leaves to its callers. Like cJSON's own functions, these accept a NULL parent. */
#ifndef FLIPBOOK_COMMON_JSON_H
#define FLIPBOOK_COMMON_JSON_H

#include <cJSON.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A string of valid UTF-8: invalid bytes and NULs become U+FFFD. */
cJSON *json_text(const char *text, size_t length);

/* Adds `text` as json_text() does, or null if it is NULL. */
void json_add_text(cJSON *object, const char *key, const char *text);

/* Adds a time of the wall clock, in nanoseconds, as local ISO 8601. */
void json_add_time(cJSON *object, const char *key, int64_t time, bool with_milliseconds);

/* These own `item` even when they fail. They return it, or NULL. */
cJSON *json_add(cJSON *object, const char *key, cJSON *item);
cJSON *json_append(cJSON *array, cJSON *item);

#endif
