/* Speeds and durations. */
#include <inttypes.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/config/number.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define MAX_DURATION (366 * DAY)
#define DEFAULT_FADE (500 * MILLISECOND)

static bool parse_speed(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	int64_t speed;

	if (!scan_decimal(&cursor, &speed) || speed < MILLION / 1000 || speed > MILLION * 1000)
		return false;
	scan_word(&cursor, "x");
	if (!scan_at_end(cursor))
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

/* From the largest; the first name is the one printed. */
static const struct unit {
	int64_t length;
	const char *names[5];
} units[] = {
	{ DAY, { "d", "day", "days" } },
	{ HOUR, { "h", "hr", "hour", "hours" } },
	{ MINUTE, { "min", "m", "mins", "minute", "minutes" } },
	{ SECOND, { "s", "sec", "secs", "second", "seconds" } },
	{ MILLISECOND, { "ms", "msec", "millisecond", "milliseconds" } },
};

/* 0 if there is none. */
static int64_t scan_unit(const char **cursor)
{
	for (const struct unit *unit = units; unit < units + ARRAY_SIZE(units); unit++) {
		for (size_t i = 0; i < ARRAY_SIZE(unit->names) && unit->names[i]; i++) {
			if (scan_word(cursor, unit->names[i]))
				return unit->length;
		}
	}
	return 0;
}

/* Such as 1.5s or 1h 30min. A number on its own counts in `bare_unit`, unless that is 0. */
bool value_read_duration(const char *cursor, int64_t bare_unit, int64_t min, int64_t *duration)
{
	int64_t total = 0, amount;

	do {
		if (!scan_decimal(&cursor, &amount) || amount < 0)
			return false;

		int64_t step = (scan_at_end(cursor) ? bare_unit : scan_unit(&cursor)) / MILLION;
		if (step == 0 || amount > (MAX_DURATION - total) / step)
			return false;
		total += amount * step;
		bare_unit = 0;
	} while (!scan_at_end(cursor));
	if (total < min)
		return false;
	*duration = total;
	return true;
}

void value_print_duration(int64_t duration, FILE *stream)
{
	/* Seconds up to ten minutes, as people write them. */
	for (const struct unit *unit = units; unit->length > SECOND; unit++) {
		if (duration >= 10 * MINUTE && duration % unit->length == 0) {
			fprintf(stream, "%" PRId64 "%s", duration / unit->length, unit->names[0]);
			return;
		}
	}

	bool in_seconds = duration == 0 || (duration >= SECOND && duration % MILLISECOND == 0);
	number_print_millionths(in_seconds ? duration / MICROSECOND : duration, stream);
	fputs(in_seconds ? "s" : "ms", stream);
}

static bool parse_wait(const struct value *value, void *field, struct error *error)
{
	return value_read_duration(value->folded, SECOND, 0, field);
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
		return value_read_duration(value->folded, SECOND, MILLISECOND, field);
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
	bool fades = scan_word(&cursor, "fade");

	/* The unit is required, since `fade 500` is unlikely to mean seconds. */
	if (fades && !scan_at_end(cursor))
		return value_read_duration(cursor, 0, 0, field);
	if (!fades && strcmp(cursor, "cut") != 0)
		return false;
	*(int64_t *)field = fades ? DEFAULT_FADE : 0;
	return true;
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
	.keywords = KEYWORDS({ "cut", 0 }, { "fade", 0 }),
	.parse = parse_transition,
	.print = print_transition,
};
