/* Speeds and durations. */
#include <string.h>

#include "common/clock.h"
#include "daemon/config/number.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define DEFAULT_FADE (500 * MILLISECOND)

static const struct keyword *const speed_words =
	KEYWORDS({ "half", MILLION / 2 }, { "normal", MILLION }, { "double", 2 * MILLION });

/* 2, 2x, x2, 200% or double, in millionths. */
static bool scan_speed(const char **cursor, int64_t *speed)
{
	int number;

	if (value_scan_keyword(cursor, speed_words, &number)) {
		*speed = number;
		return true;
	}

	bool has_x = scan_word(cursor, "x");
	if (!scan_decimal(cursor, speed))
		return false;
	if (!has_x && !scan_word(cursor, "x") && scan_literal(cursor, "%"))
		*speed /= 100;
	return true;
}

static bool parse_speed(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	int64_t speed;

	if (!scan_speed(&cursor, &speed))
		return number_refuse(cursor, error);
	if (!scan_at_end(cursor) || speed < MILLION / 1000 || speed > MILLION * 1000)
		return false;
	*(double *)field = number_from_millionths(speed);
	return true;
}

static void print_speed(const struct value_type *type, const void *field, FILE *stream)
{
	number_print(*(const double *)field, stream);
}

bool config_parse_speed(const char *text, double *speed, struct error *error)
{
	return value_parse(&type_speed, span_trim(span_of(text)), NULL, speed, error) ||
	       error_set(error, "the speed %s", error->text);
}

static bool parse_wait(const struct value *value, void *field, struct error *error)
{
	return value_read_duration(value->folded, SECOND, 0, field) ||
	       value_refuse_duration(value->folded, error);
}

static void print_wait(const struct value_type *type, const void *field, FILE *stream)
{
	value_print_duration(*(const int64_t *)field, stream);
}

bool config_parse_duration(const char *text, int64_t *duration, struct error *error)
{
	return value_parse(&type_wait, span_trim(span_of(text)), NULL, duration, error) ||
	       error_set(error, "the duration %s", error->text);
}

static bool parse_duration(const struct value *value, void *field, struct error *error)
{
	if (strcmp(value->folded, "once") != 0)
		return value_read_duration(value->folded, SECOND, MILLISECOND, field) ||
		       value_refuse_duration(value->folded, error);
	*(int64_t *)field = DURATION_ONCE;
	return true;
}

static void print_duration(const struct value_type *type, const void *field, FILE *stream)
{
	if (*(const int64_t *)field == DURATION_ONCE)
		fputs("once", stream);
	else
		print_wait(type, field, stream);
}

static bool parse_transition(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	int fades;

	if (!value_scan_keyword(&cursor, value->type->synonyms, &fades) &&
	    !value_scan_keyword(&cursor, value->type->keywords, &fades))
		return false;
	if (scan_at_end(cursor)) {
		*(int64_t *)field = fades ? DEFAULT_FADE : 0;
		return true;
	}
	if (!scan_word(&cursor, "for") && !scan_literal(&cursor, ", "))
		scan_literal(&cursor, ":");
	/* The unit is required, since `fade 500` is unlikely to mean seconds. */
	return fades &&
	       (value_read_duration(cursor, 0, 0, field) || value_refuse_duration(cursor, error));
}

static void print_transition(const struct value_type *type, const void *field, FILE *stream)
{
	int64_t fade = *(const int64_t *)field;

	fputs(fade ? "fade " : "cut", stream);
	if (fade)
		value_print_duration(fade, stream);
}

const struct value_type type_speed = {
	.size = sizeof(double),
	.expected = "a number from 0.001 to 1000, such as 0.5 or 2",
	.parse = parse_speed,
	.print = print_speed,
};

const struct value_type type_wait = {
	.size = sizeof(int64_t),
	.expected = "a time such as 500ms, 1.5s, 2min or 1h, up to a year",
	.parse = parse_wait,
	.print = print_wait,
};

const struct value_type type_duration = {
	.size = sizeof(int64_t),
	.expected = "once, or a time such as 10s, 2min or 1h, from 1ms to a year",
	.keywords = KEYWORDS({ "once", 0 }),
	.parse = parse_duration,
	.print = print_duration,
};

const struct value_type type_transition = {
	.size = sizeof(int64_t),
	.expected = "cut, or fade and a time with its unit, such as fade 500ms",
	.keywords = KEYWORDS({ "cut", false }, { "fade", true }),
	.synonyms =
		KEYWORDS(NO_WORDS(false), { "none", false }, { "instant", false }, { "0", false },
			 { "crossfade", true }, { "cross-fade", true }, { "dissolve", true }),
	.parse = parse_transition,
	.print = print_transition,
};
