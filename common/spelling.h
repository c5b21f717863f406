/* Finds what a misspelt word was meant to be. */
#ifndef FLIPBOOK_COMMON_SPELLING_H
#define FLIPBOOK_COMMON_SPELLING_H

#include <stddef.h>

/* Start with `word` set and the rest zero. */
struct spelling {
	const char *word;
	const char *nearest; /* NULL while no candidate is near enough to suggest */
	size_t distance;
};

/* Letter case does not count. Of equally near candidates the first stays. */
void spelling_consider(struct spelling *spelling, const char *candidate);

#endif
