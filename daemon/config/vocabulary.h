/* The words and marks of schedules. */
#ifndef FLIPBOOK_CONFIG_VOCABULARY_H
#define FLIPBOOK_CONFIG_VOCABULARY_H

#include "daemon/config/token.h"

/* The kind, value and length of the word or mark that the folded `text` starts with. */
struct token vocabulary_find(const char *text);

/* What an unknown word was meant to be, or NULL. */
const char *vocabulary_suggest(const char *word);

#endif
