#include "daemon/config/scan.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"
#define MAX_DIGITS 12 /* so that millionths fit */

static const char *after_spaces(const char *cursor)
{
	return cursor + strspn(cursor, " ");
}

bool scan_literal(const char **cursor, const char *literal)
{
	const char *at = after_spaces(*cursor);

	if (strncmp(at, literal, strlen(literal)) != 0)
		return false;
	*cursor = at + strlen(literal);
	return true;
}

bool scan_word(const char **cursor, const char *word)
{
	const char *at = *cursor;

	if (!scan_literal(&at, word) || islower((unsigned char)*at))
		return false;
	*cursor = at;
	return true;
}

static int64_t read_digits(const char *digits, size_t count)
{
	int64_t number = 0;

	for (size_t i = 0; i < count; i++)
		number = number * 10 + (digits[i] - '0');
	return number;
}

bool scan_integer(const char **cursor, int min, int max, int *number)
{
	const char *at = after_spaces(*cursor);
	size_t count = strspn(at, DIGITS);

	if (count == 0 || count > MAX_DIGITS)
		return false;

	int64_t value = read_digits(at, count);
	if (value < min || value > max)
		return false;
	*number = (int)value;
	*cursor = at + count;
	return true;
}

bool scan_decimal(const char **cursor, int64_t *millionths)
{
	const char *at = after_spaces(*cursor);
	bool negative = *at == '-';

	at += negative || *at == '+';
	size_t whole_digits = strspn(at, DIGITS);
	if (whole_digits > MAX_DIGITS)
		return false;

	int64_t value = read_digits(at, whole_digits) * MILLION;
	at += whole_digits;

	size_t decimals = *at == '.' || *at == ',' ? strspn(at + 1, DIGITS) : 0;
	/* 1,500 is one and a half in some countries, and a thousand times that in others. */
	bool ambiguous = *at == ',' && decimals == 3 && value > 0;
	if (whole_digits + decimals == 0 || ambiguous)
		return false;

	int64_t place = MILLION;
	for (size_t i = 1; i <= decimals; i++) {
		place /= 10;
		value += (at[i] - '0') * place;
	}
	*millionths = negative ? -value : value;
	*cursor = decimals ? at + 1 + decimals : at;
	return true;
}

bool scan_at_end(const char *cursor)
{
	return *after_spaces(cursor) == '\0';
}
