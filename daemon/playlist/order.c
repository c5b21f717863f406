#include "daemon/playlist/order.h"

#include <string.h>

#include "common/hash.h"

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static int fold_case(char c)
{
	return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : (unsigned char)c;
}

/* Steps over a run of digits, and gives its start and length without the leading zeroes. */
static size_t take_number(const char **text, const char **digits)
{
	while (**text == '0')
		(*text)++;
	for (*digits = *text; is_digit(**text);)
		(*text)++;
	return (size_t)(*text - *digits);
}

static int compare_numbers(const char **a, const char **b)
{
	const char *a_digits, *b_digits;
	size_t a_length = take_number(a, &a_digits);
	size_t b_length = take_number(b, &b_digits);

	if (a_length != b_length)
		return a_length < b_length ? -1 : 1;
	return memcmp(a_digits, b_digits, a_length);
}

int natural_compare(const char *a, const char *b)
{
	const char *x = a, *y = b;
	int difference = 0;

	while (!difference && *x && *y) {
		if (is_digit(*x) && is_digit(*y))
			difference = compare_numbers(&x, &y);
		else
			difference = fold_case(*x++) - fold_case(*y++);
	}
	if (!difference)
		difference = fold_case(*x) - fold_case(*y);
	return difference ? difference : strcmp(a, b);
}

void place_set_shuffle_key(struct place *place, enum order order, uint64_t round)
{
	place->shuffle_key = order == ORDER_SHUFFLE
				     ? hash_text(hash_text(round, "") + place->entry, place->name)
				     : 0;
}

int place_compare(const struct place *a, const struct place *b)
{
	if (a->shuffle_key != b->shuffle_key)
		return a->shuffle_key < b->shuffle_key ? -1 : 1;
	if (a->entry != b->entry)
		return a->entry < b->entry ? -1 : 1;
	return natural_compare(a->name, b->name);
}

bool place_is_same_file(const struct place *a, const struct place *b)
{
	return a->entry == b->entry && strcmp(a->name, b->name) == 0;
}
