#include "common/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/macros.h"

#define LONGEST_WORD 48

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

void spelling_consider(struct spelling *spelling, const char *candidate)
{
	size_t word_length = strlen(spelling->word);
	size_t candidate_length = strlen(candidate);

	if (word_length > LONGEST_WORD || candidate_length > LONGEST_WORD)
		return;

	size_t distance = count_edits(spelling->word, word_length, candidate, candidate_length);
	bool abbreviates =
		word_length >= 3 && strncasecmp(spelling->word, candidate, word_length) == 0;
	bool near = abbreviates || distance <= (word_length + 2) / 3;

	if (near && (!spelling->nearest || distance < spelling->distance)) {
		spelling->nearest = candidate;
		spelling->distance = distance;
	}
}
