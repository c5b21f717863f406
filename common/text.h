/* Users' text is any bytes at all. These keep it from acting on a terminal or a log. */
#ifndef FLIPBOOK_COMMON_TEXT_H
#define FLIPBOOK_COMMON_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define TEXT_INVALID UINT32_MAX

/*
 * Decodes one UTF-8 character at *text, which must be before `end`, and steps over it. A byte that
 * starts no valid character is stepped over alone and gives TEXT_INVALID.
 */
uint32_t text_next(const char **text, const char *end);

/* Either may be NULL. */
bool text_equals(const char *a, const char *b);

/* Copies `text` with control characters and invalid bytes as \xNN, cut to fit. Returns `out`. */
char *text_escape(char *out, size_t size, const char *text);

/* Prints `length` bytes, escaped in the same way. */
void text_print(FILE *stream, const char *text, size_t length);

struct size_text {
	char text[32];
};

/* A limit in the largest unit that divides it, such as "64 KiB". */
struct size_text text_size(uint64_t bytes);

#endif
