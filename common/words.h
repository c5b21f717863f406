/* A line of words, quoted as in a shell. Nothing is expanded, and nothing is a comment. */
#ifndef FLIPBOOK_COMMON_WORDS_H
#define FLIPBOOK_COMMON_WORDS_H

#include <stdio.h>

#include "common/error.h"

/*
 * Splits `line` in place. It knows \, '...', "..." and $'...', of which the last can hold a
 * newline as \n. The array, from malloc(), points into `line`.
 */
char **words_split(char *line, size_t *count, struct error *error);

/* Writes a word so that words_split() gives it back, with no newline. */
void words_quote(FILE *stream, const char *word);

#endif
