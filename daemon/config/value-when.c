/* The keys that hold a schedule. */
#include <stdlib.h>

#include "daemon/config/period.h"
#include "daemon/config/rule-line.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

/* Beside other words, or as a holiday, 24/7 could be the 24th of July. */
static bool is_round_the_clock(const struct value *value)
{
	const char *cursor = value->folded;

	scan_word(&cursor, "open");
	return value->type != &type_except && scan_literal(&cursor, "24/7") && scan_at_end(cursor);
}

static bool parse_when(const struct value *value, void *field, struct error *error)
{
	if (is_round_the_clock(value))
		return when_add(field, &period_always, error);
	return rule_line_read(value->text, value->type == &type_except, field, error);
}

/* With no period at all, a playlist meant for one evening would play all year. */
static bool pass_over_when(void *field)
{
	struct when *when = field;

	return when->count > 0 || when_append(when, &period_never);
}

/* The skipped line may have been the opening hours, so keep the screen on. */
static bool pass_over_power_on(void *field)
{
	value_clear(&type_power_on, field);
	return when_append(field, &period_always);
}

static void print_when(const char *key, const void *field, FILE *stream)
{
	const struct when *when = field;

	for (size_t i = 0; i < MAX(when->count, 1); i++) {
		fprintf(stream, "%s = ", key);
		period_print(when->count ? &when->periods[i] : &period_always, stream);
		fputc('\n', stream);
	}
}

static void print_except(const char *key, const void *field, FILE *stream)
{
	if (((const struct when *)field)->count)
		print_when(key, field, stream);
	else
		fprintf(stream, "%s =\n", key);
}

static bool whens_equal(const void *a, const void *b)
{
	const struct when *x = a, *y = b;
	bool equal = x->count == y->count;

	for (size_t i = 0; equal && i < x->count; i++)
		equal = period_equals(&x->periods[i], &y->periods[i]);
	return equal;
}

static bool copy_when(void *to, const void *from)
{
	const struct when *when = from;

	for (size_t i = 0; i < when->count; i++) {
		if (!when_append(to, &when->periods[i]))
			return false;
	}
	return true;
}

static void finish_when(void *field)
{
	free(((struct when *)field)->periods);
}

#define WHEN_TYPE                                                                                  \
	.size = sizeof(struct when), .optional = true, .has_semicolons = true,                     \
	.parse = parse_when, .equals = whens_equal, .copy = copy_when, .finish = finish_when

const struct value_type type_when = { WHEN_TYPE, .print_lines = print_when,
				      .pass_over = pass_over_when };
const struct value_type type_power_on = { WHEN_TYPE, .print_lines = print_when,
					  .pass_over = pass_over_power_on };
const struct value_type type_except = { WHEN_TYPE, .print_lines = print_except };
