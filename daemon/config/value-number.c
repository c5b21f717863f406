/* Values that are measures: speeds, durations, lengths, sizes and colours. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define MAX_DURATION (366 * DAY)
#define DEFAULT_FADE (500 * MILLISECOND)
#define MAX_SIDE 16384
#define OPAQUE 0xff000000

static double from_millionths(int64_t millionths)
{
	return (double)millionths / (double)MILLION;
}

static void print_millionths(int64_t millionths, FILE *stream)
{
	int64_t fraction = imaxabs(millionths) % MILLION;
	int digits = 6;

	fprintf(stream, "%s%jd", millionths < 0 ? "-" : "", imaxabs(millionths) / MILLION);
	if (fraction == 0)
		return;
	for (; fraction % 10 == 0; fraction /= 10)
		digits--;
	fprintf(stream, ".%0*" PRId64, digits, fraction);
}

static void print_number(double number, FILE *stream)
{
	print_millionths((int64_t)(number * (double)MILLION + (number < 0 ? -0.5 : 0.5)), stream);
}

bool config_parse_number(const char *text, double *number)
{
	struct phrase folded = span_fold(span_of(text));
	const char *cursor = folded.text;
	int64_t millionths;

	if (!scan_decimal(&cursor, &millionths) || !scan_at_end(cursor))
		return false;
	*number = from_millionths(millionths);
	return true;
}

static bool parse_speed(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	int64_t speed;

	if (!scan_decimal(&cursor, &speed) || speed < MILLION / 1000 || speed > MILLION * 1000)
		return false;
	scan_word(&cursor, "x");
	if (!scan_at_end(cursor))
		return false;
	*(double *)field = from_millionths(speed);
	return true;
}

static void print_speed(const struct value_type *type, const void *field, FILE *stream)
{
	print_number(*(const double *)field, stream);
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
	print_millionths(in_seconds ? duration / MICROSECOND : duration, stream);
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

	/* The unit is needed: whoever writes `fade 500` does not mean seconds. */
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

bool value_scan_size(const char **cursor, struct mode *mode)
{
	return scan_integer(cursor, 1, MAX_SIDE, &mode->width) && scan_literal(cursor, "x") &&
	       scan_integer(cursor, 1, MAX_SIDE, &mode->height);
}

static bool parse_mode(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	struct mode mode = { 0 };
	int64_t refresh;

	if (!scan_word(&cursor, "auto") && !value_scan_size(&cursor, &mode))
		return false;
	if (mode.width && scan_literal(&cursor, "@")) {
		if (!scan_decimal(&cursor, &refresh) || refresh < MILLION ||
		    refresh > 1000 * MILLION)
			return false;
		mode.refresh_mhz = (int)(refresh / 1000);
		scan_word(&cursor, "hz");
	}
	if (!scan_at_end(cursor))
		return false;
	*(struct mode *)field = mode;
	return true;
}

static void print_mode(const struct value_type *type, const void *field, FILE *stream)
{
	const struct mode *mode = field;

	if (mode->width)
		fprintf(stream, "%dx%d", mode->width, mode->height);
	else
		fputs("auto", stream);
	if (mode->refresh_mhz) {
		fputc('@', stream);
		print_millionths(mode->refresh_mhz * INT64_C(1000), stream);
	}
}

/* Whole pixels or a percentage, of either sign, and nothing after it. */
static bool read_length(const char *cursor, struct length *length)
{
	int64_t amount;

	if (!scan_decimal(&cursor, &amount))
		return false;
	*length = (struct length){ from_millionths(amount), scan_literal(&cursor, "%") };
	if (length->percent)
		return scan_at_end(cursor) && imaxabs(amount) <= 100 * MILLION;
	scan_word(&cursor, "px");
	return scan_at_end(cursor) && amount % MILLION == 0 &&
	       imaxabs(amount) <= MAX_SIDE * MILLION;
}

static bool parse_margin(const struct value *value, void *field, struct error *error)
{
	struct length length;

	if (!read_length(value->folded, &length) || length.value < 0 ||
	    (length.percent && length.value >= 50))
		return false;
	*(struct length *)field = length;
	return true;
}

static bool parse_size(const struct value *value, void *field, struct error *error)
{
	struct length length;

	if (!read_length(value->folded, &length) || length.value <= 0)
		return false;
	*(struct length *)field = length;
	return true;
}

static void print_length(const struct value_type *type, const void *field, FILE *stream)
{
	const struct length *length = field;

	print_number(length->value, stream);
	if (length->percent)
		fputc('%', stream);
}

/* A comma may be decimal too, as in 2,5%,10: the separator is the one that leaves two lengths. */
static bool parse_offset(const struct value *value, void *field, struct error *error)
{
	const char *text = value->folded;
	struct offset offset;

	for (const char *at = strpbrk(text, ", "); at; at = strpbrk(at + 1, ", ")) {
		if (read_length(span_fold((struct span){ text, at }).text, &offset.x) &&
		    read_length(at + 1, &offset.y)) {
			*(struct offset *)field = offset;
			return true;
		}
	}
	return false;
}

static void print_offset(const struct value_type *type, const void *field, FILE *stream)
{
	const struct offset *offset = field;

	print_length(type, &offset->x, stream);
	fputc(',', stream);
	print_length(type, &offset->y, stream);
}

static bool parse_crop(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	int parts[4] = { 0 };

	if (!scan_word(&cursor, "none")) {
		for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
			if (i > 0)
				scan_literal(&cursor, ",");
			if (!scan_integer(&cursor, i < 2 ? 0 : 1, MAX_SIDE, &parts[i]))
				return false;
		}
	}
	if (!scan_at_end(cursor))
		return false;
	*(struct rect *)field = (struct rect){ parts[0], parts[1], parts[2], parts[3] };
	return true;
}

static void print_crop(const struct value_type *type, const void *field, FILE *stream)
{
	const struct rect *crop = field;

	fprintf(stream, "%d,%d,%d,%d", crop->x, crop->y, crop->width, crop->height);
}

static bool parse_color(const struct value *value, void *field, struct error *error)
{
	const char *digits = value->folded + 1;

	if (value->folded[0] != '#' || digits[strspn(digits, "0123456789abcdef")])
		return false;

	size_t count = strlen(digits);
	uint32_t bits = (uint32_t)strtoul(digits, NULL, 16);
	uint32_t *color = field;
	if (count == 3)
		*color = OPAQUE | ((bits & 0xf00) << 8 | (bits & 0xf0) << 4 | (bits & 0xf)) * 0x11;
	else if (count == 6)
		*color = OPAQUE | bits;
	else if (count == 8 && value->type == &type_rgba)
		*color = bits << 24 | bits >> 8;
	else
		return false;
	return true;
}

static void print_color(const struct value_type *type, const void *field, FILE *stream)
{
	uint32_t color = *(const uint32_t *)field;

	fprintf(stream, "#%06" PRIx32, color & ~OPAQUE);
	if (color < OPAQUE)
		fprintf(stream, "%02" PRIx32, color >> 24);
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

const struct value_type type_mode = {
	.size = sizeof(struct mode),
	.expected = "auto, or a mode such as 1920x1080 or 1920x1080@60, up to 16384 a side",
	.parse = parse_mode,
	.print = print_mode,
};

const struct value_type type_margin = {
	.size = sizeof(struct length),
	.expected = "whole pixels or a percentage under 50, such as 40 or 5%",
	.parse = parse_margin,
	.print = print_length,
};

const struct value_type type_size = {
	.size = sizeof(struct length),
	.expected = "whole pixels or a percentage, above 0, such as 24 or 2.5%",
	.parse = parse_size,
	.print = print_length,
};

const struct value_type type_offset = {
	.size = sizeof(struct offset),
	.expected = "X,Y in whole pixels or percentages, such as 0,-40 or 10%,0",
	.parse = parse_offset,
	.print = print_offset,
};

const struct value_type type_crop = {
	.size = sizeof(struct rect),
	.expected = "X,Y,WIDTH,HEIGHT in pixels of the GIF, such as 960,0,960,540",
	.optional = true,
	.parse = parse_crop,
	.print = print_crop,
};

const struct value_type type_rgb = {
	.size = sizeof(uint32_t),
	.expected = "a colour as #rrggbb, such as #1a2b3c",
	.parse = parse_color,
	.print = print_color,
};

const struct value_type type_rgba = {
	.size = sizeof(uint32_t),
	.expected = "a colour as #rrggbb or #rrggbbaa, such as #000000b0",
	.parse = parse_color,
	.print = print_color,
};
