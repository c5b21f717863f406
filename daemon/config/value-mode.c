/* Display modes: 1920x1080@60, 1080p or 4k. */
#include "daemon/config/number.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

bool value_scan_size(const char **cursor, struct mode *mode)
{
	return scan_integer(cursor, 1, PICTURE_MAX_SIDE, &mode->width) &&
	       (scan_literal(cursor, "x") || scan_literal(cursor, "*") ||
		scan_word(cursor, "by")) &&
	       scan_integer(cursor, 1, PICTURE_MAX_SIDE, &mode->height);
}

/* Each by its height. All are 16:9. */
static const struct keyword *const mode_names = KEYWORDS(
	{ "720p", 720 }, { "1080p", 1080 }, { "full-hd", 1080 }, { "fullhd", 1080 },
	{ "fhd", 1080 }, { "1440p", 1440 }, { "qhd", 1440 }, { "2160p", 2160 }, { "4k-uhd", 2160 },
	{ "4k", 2160 }, { "uhd", 2160 }, { "4320p", 4320 }, { "8k", 4320 });

static const struct unclear_mode {
	const char *name, *meanings;
} unclear_modes[] = {
	{ "hd", "1280x720 or 1920x1080" },
	{ "2k", "2048x1080 or 2560x1440" },
	{ "480p", "640x480 or 720x480" },
};

static bool scan_mode_size(const char **cursor, struct mode *mode, struct error *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(unclear_modes); i++) {
		if (scan_word(cursor, unclear_modes[i].name))
			return error_set(error, "it could mean %s; write the one that you mean",
					 unclear_modes[i].meanings);
	}
	if (value_scan_keyword(cursor, mode_names, &mode->height)) {
		mode->width = mode->height * 16 / 9;
		return true;
	}
	if (!value_scan_size(cursor, mode))
		return false;
	if (!scan_word(cursor, "px"))
		scan_word(cursor, "p");
	return true;
}

/* @60, at 60 Hz, or the 60 of 1080p60. */
static bool scan_refresh(const char **cursor, struct mode *mode)
{
	bool is_marked = (*cursor)[-1] == 'p' || (*cursor)[-1] == 'k';
	int64_t refresh;

	is_marked |= scan_literal(cursor, "@") || scan_word(cursor, "at");
	scan_literal(cursor, ", ");
	if (!scan_decimal(cursor, &refresh) || refresh < MILLION || refresh > 1000 * MILLION)
		return false;
	mode->refresh_mhz = (int)(refresh / 1000);
	return scan_word(cursor, "hz") || is_marked;
}

static bool parse_mode(const struct value *value, void *field, struct error *error)
{
	const char *cursor = value->folded;
	struct mode mode = { 0 };

	if (!scan_word(&cursor, "auto") && !scan_word(&cursor, "native") &&
	    !scan_word(&cursor, "preferred") && !scan_mode_size(&cursor, &mode, error))
		return false;
	if (mode.width && !scan_at_end(cursor) && !scan_refresh(&cursor, &mode))
		return false;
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
		number_print_millionths(mode->refresh_mhz * INT64_C(1000), stream);
	}
}

const struct value_type type_mode = {
	.size = sizeof(struct mode),
	.expected = "auto, or a mode such as 1920x1080 or 1920x1080@60, up to " STRING(
		PICTURE_MAX_SIDE) " a side",
	.parse = parse_mode,
	.print = print_mode,
};
