#include "daemon/config/suggest.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"

#define LONGEST_COMPARED 40

static bool same_letter(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest letters to add, drop, change or swap with a neighbour to make `b` of `a`. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
	size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];

	for (size_t i = 0; i <= a_length; i++) {
		for (size_t j = 0; j <= b_length; j++) {
			if (i == 0 || j == 0) {
				cost[i][j] = i + j;
				continue;
			}
			cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
					 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
		}
	}
	return cost[a_length][b_length];
}

/* SIZE_MAX for words that have too little in common. */
static size_t word_distance(const char *typed, const char *candidate)
{
	size_t typed_length = strlen(typed), length = strlen(candidate);

	if (MAX(typed_length, length) > LONGEST_COMPARED)
		return SIZE_MAX;

	size_t distance = edit_distance(typed, typed_length, candidate, length);
	bool one_holds_other = MIN(typed_length, length) >= 3 &&
			       (strcasestr(typed, candidate) || strcasestr(candidate, typed));
	return distance <= MAX(typed_length, length) / 2 || one_holds_other ? distance : SIZE_MAX;
}

void suggestion_consider(struct suggestion *suggestion, const char *candidate)
{
	size_t distance = word_distance(suggestion->typed, candidate);
	char *list = suggestion->candidates.text;
	size_t used = strlen(list);

	if (distance < (suggestion->nearest ? suggestion->distance : SIZE_MAX)) {
		suggestion->nearest = candidate;
		suggestion->distance = distance;
	}
	snprintf(list + used, sizeof(suggestion->candidates.text) - used, "%s%s", used ? ", " : "",
		 candidate);
}

struct phrase suggestion_advice(const struct suggestion *suggestion)
{
	struct phrase advice = { "none is defined" };

	if (suggestion->nearest)
		snprintf(advice.text, sizeof(advice.text), "did you mean \"%s\"?",
			 suggestion->nearest);
	else if (suggestion->candidates.text[0])
		snprintf(advice.text, sizeof(advice.text), "choose from %.240s",
			 suggestion->candidates.text);
	return advice;
}
