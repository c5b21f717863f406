/* Colours, written as in CSS and kept as 0xAARRGGBB. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/value.h"

#define OPAQUE 0xff000000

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
