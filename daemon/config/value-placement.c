/* Where a picture stands, and how it is turned. */
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

/* The nine places are counted in reading order. */
#define CENTER 4

static const struct keyword *const place_words =
	KEYWORDS({ "top", 1 }, { "upper", 1 }, { "left", 3 }, { "right", 5 }, { "bottom", 7 },
		 { "lower", 7 }, { "center", CENTER }, { "centre", CENTER }, { "centered", CENTER },
		 { "centred", CENTER }, { "middle", CENTER });

/* One word for each axis, in either order. */
static bool parse_align(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	int first, second = CENTER;

	if (!value_scan_keyword(&cursor, place_words, &first))
		return false;
	if (!scan_at_end(cursor)) {
		if (!scan_literal(&cursor, "-"))
			scan_literal(&cursor, ",");
		if (!value_scan_keyword(&cursor, place_words, &second) || !scan_at_end(cursor))
			return false;
	}

	struct alignment a = { first % 3 - 1, first / 3 - 1 },
			 b = { second % 3 - 1, second / 3 - 1 };
	if ((a.x && b.x) || (a.y && b.y))
		return false;
	*(struct alignment *)field = (struct alignment){ a.x + b.x, a.y + b.y };
	return true;
}

static const struct keyword *const degree_words =
	KEYWORDS({ FOLDED_DEGREE, 0 }, { "deg", 0 }, { "degree", 0 }, { "degrees", 0 });

static const struct keyword *const directions =
	KEYWORDS({ "clockwise", 1 }, { "cw", 1 }, { "right", 1 }, { "counterclockwise", -1 },
		 { "counter-clockwise", -1 }, { "anticlockwise", -1 }, { "anti-clockwise", -1 },
		 { "ccw", -1 }, { "left", -1 });

/* These do not say whether it is the monitor or the picture that turns, or which way. */
static const struct keyword *const sideways_words =
	KEYWORDS({ "portrait", 0 }, { "vertical", 0 }, { "left", 0 }, { "right", 0 });

static bool parse_rotate(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	int degrees, direction = 1;

	if (value_parse_keyword(value, field, error))
		return true;
	if (value_scan_keyword(&cursor, sideways_words, &degrees))
		return error_set(error, "it could mean 90 or 270; write the degrees that the "
					"picture turns clockwise");

	bool is_negative = !scan_literal(&cursor, "+") && scan_literal(&cursor, "-");
	if (!scan_integer(&cursor, 0, 360, &degrees) || degrees % 90)
		return false;
	value_scan_keyword(&cursor, degree_words, &(int){ 0 });
	if (is_negative)
		direction = -1;
	else
		value_scan_keyword(&cursor, directions, &direction);
	if (!scan_at_end(cursor))
		return false;
	*(int *)field = (360 + direction * degrees) % 360;
	return true;
}

static void print_align(const struct value_type *type, const void *field, FILE *stream)
{
	const struct alignment *align = field;

	value_print_keyword(type, &(int){ (align->y + 1) * 3 + align->x + 1 }, stream);
}

const struct value_type type_align = {
	.size = sizeof(struct alignment),
	.keywords = KEYWORDS({ "top-left", 0 }, { "top", 1 }, { "top-right", 2 }, { "left", 3 },
			     { "center", 4 }, { "right", 5 }, { "bottom-left", 6 }, { "bottom", 7 },
			     { "bottom-right", 8 }),
	.parse = parse_align,
	.print = print_align,
};

const struct value_type type_rotate = {
	.size = sizeof(int),
	.parse = parse_rotate,
	.print = value_print_keyword,
	.keywords = KEYWORDS({ "auto", ROTATE_AUTO }, { "0", 0 }, { "90", 90 }, { "180", 180 },
			     { "270", 270 }),
	.synonyms = KEYWORDS(NO_WORDS(0), { "none", 0 }, { "normal", 0 }, { "upside-down", 180 },
			     { "inverted", 180 }),
};
