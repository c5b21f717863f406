/* Finds what a misspelt word was meant to be. */
#ifndef FLIPBOOK_COMMON_SPELLING_H
#define FLIPBOOK_COMMON_SPELLING_H

#include <stddef.h>

/* Start with `word` set and the rest zero. */
struct spelling {
	const char *word;
	const char
		*nearest; /* NULL unless one candidate is near enough, and nearer than all others */
	const char *best; /* the first of the nearest, also where they tie */
	size_t distance;
};

/* Letter case does not count. A wrong suggestion is worse than none, so this is strict. */
void spelling_consider(struct spelling *spelling, const char *candidate);

/* How many letters must be added, dropped, changed or swapped. SIZE_MAX for very long words. */
size_t spelling_distance(const char *a, const char *b);

#endif
