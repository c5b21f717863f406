/*
 * Scans folded text (see span_fold) from left to right, the same in every locale. Each function
 * skips leading spaces, and moves the cursor only if it succeeds.
 */
#ifndef FLIPBOOK_CONFIG_SCAN_H
#define FLIPBOOK_CONFIG_SCAN_H

#include <stdbool.h>
#include <stdint.h>

#define MILLION INT64_C(1000000)

bool scan_literal(const char **cursor, const char *literal);

/* As scan_literal(), if no letter follows. */
bool scan_word(const char **cursor, const char *word);

/* Digits alone, for a number from `min` to `max`. */
bool scan_integer(const char **cursor, int min, int max, int *number);

/* A number with an optional sign and decimal point or comma, in millionths. */
bool scan_decimal(const char **cursor, int64_t *millionths);

bool scan_at_end(const char *cursor);

#endif
