#include "common/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/macros.h"

#define LONGEST_WORD 48
#define DIGITS "0123456789"
#define ABBREVIATION_DISTANCE 3 /* further than any slip */

static bool same_letter(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* How many letters must be added, dropped, changed or swapped with their neighbour. */
static size_t count_edits(const char *a, size_t a_length, const char *b, size_t b_length)
{
	uint8_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = { 0 };

	for (size_t i = 0; i <= a_length; i++)
		edits[i][0] = (uint8_t)i;
	for (size_t j = 0; j <= b_length; j++)
		edits[0][j] = (uint8_t)j;

	for (size_t i = 1; i <= a_length; i++) {
		for (size_t j = 1; j <= b_length; j++) {
			int changed = edits[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
			int added_or_dropped = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
			int fewest = MIN(changed, added_or_dropped);

			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				fewest = MIN(fewest, edits[i - 2][j - 2] + 1);
			edits[i][j] = (uint8_t)fewest;
		}
	}
	return edits[a_length][b_length];
}

size_t spelling_distance(const char *a, const char *b)
{
	size_t a_length = strlen(a), b_length = strlen(b);

	if (a_length > LONGEST_WORD || b_length > LONGEST_WORD)
		return SIZE_MAX;
	return count_edits(a, a_length, b, b_length);
}

static bool has_swapped_pair(const char *word, const char *candidate)
{
	while (*word && same_letter(*word, *candidate)) {
		word++;
		candidate++;
	}
	return *word && *candidate && same_letter(word[0], candidate[1]) &&
	       same_letter(word[1], candidate[0]);
}

/*
 * Many near words are other words: get and set, step and stop, maximum and minimum, 80 and 90. So a
 * slip must leave the start of the word alone, and only a long word may have a wrong letter.
 */
static bool is_slip(const char *word, const char *candidate, size_t distance)
{
	size_t length = strlen(word), candidate_length = strlen(candidate);

	if (MIN(length, candidate_length) < 3 || strpbrk(word, DIGITS) ||
	    strpbrk(candidate, DIGITS))
		return false;
	if (distance == 2)
		return length >= 8 && strncasecmp(word, candidate, 2) == 0;
	return distance == 1 &&
	       (has_swapped_pair(word, candidate) ||
		(same_letter(*word, *candidate) && (length >= 5 || length != candidate_length)));
}

static bool abbreviates(const char *word, const char *candidate)
{
	return strlen(word) >= 3 && strncasecmp(word, candidate, strlen(word)) == 0;
}

void spelling_consider(struct spelling *spelling, const char *candidate)
{
	size_t distance = spelling_distance(spelling->word, candidate);

	if (distance > 0 && !is_slip(spelling->word, candidate, distance)) {
		if (!abbreviates(spelling->word, candidate))
			return;
		distance = ABBREVIATION_DISTANCE;
	}
	if (!spelling->best || distance < spelling->distance) {
		spelling->nearest = spelling->best = candidate;
		spelling->distance = distance;
	} else if (distance == spelling->distance && strcmp(candidate, spelling->best) != 0) {
		spelling->nearest = NULL;
	}
}
