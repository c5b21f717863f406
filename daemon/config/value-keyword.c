/* Values that are one of a few words, or perhaps a count. */
#include <string.h>

#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define KEYWORD_TYPE(field_type)                                                                   \
	.size = sizeof(field_type), .parse = parse_keyword, .print = print_keyword

/* Enums are read and written as int. */
_Static_assert(sizeof(enum scale) == sizeof(int), "enums must be as wide as int");

static bool find_keyword(const struct keyword *keywords, const char *word, int *number)
{
	for (; keywords && keywords->word; keywords++) {
		if (strcmp(keywords->word, word) == 0) {
			*number = keywords->number;
			return true;
		}
	}
	return false;
}

static bool parse_keyword(const struct value *value, void *field, struct error *error)
{
	const struct value_type *type = value->type;
	const char *cursor = value->folded;
	int number;

	if (find_keyword(type->keywords, cursor, field) ||
	    find_keyword(type->synonyms, cursor, field))
		return true;
	if (type->max == 0 || !scan_integer(&cursor, type->min, type->max, &number) ||
	    !scan_at_end(cursor))
		return false;
	*(int *)field = number;
	return true;
}

static void print_keyword(const struct value_type *type, const void *field, FILE *stream)
{
	const struct keyword *keyword = type->keywords;
	int number = *(const int *)field;

	while (keyword->word && keyword->number != number)
		keyword++;
	if (keyword->word)
		fputs(keyword->word, stream);
	else
		fprintf(stream, "%d", number);
}

static bool parse_boolean(const struct value *value, void *field, struct error *error)
{
	int number;

	if (!parse_keyword(value, &number, error))
		return false;
	*(bool *)field = number;
	return true;
}

static void print_boolean(const struct value_type *type, const void *field, FILE *stream)
{
	print_keyword(type, &(int){ *(const bool *)field }, stream);
}

/* The keywords count the nine places in reading order. */
static bool parse_align(const struct value *value, void *field, struct error *error)
{
	struct phrase hyphenated = span_fold(span_of(value->folded));
	struct value one_word = *value;
	char *space = strchr(hyphenated.text, ' ');
	int place;

	if (space)
		*space = '-';
	one_word.folded = hyphenated.text;
	if (!parse_keyword(&one_word, &place, error))
		return false;
	*(struct alignment *)field = (struct alignment){ place % 3 - 1, place / 3 - 1 };
	return true;
}

static void print_align(const struct value_type *type, const void *field, FILE *stream)
{
	const struct alignment *align = field;

	print_keyword(type, &(int){ (align->y + 1) * 3 + align->x + 1 }, stream);
}

const struct value_type type_boolean = {
	.size = sizeof(bool),
	.keywords = KEYWORDS({ "yes", true }, { "no", false }),
	.synonyms = KEYWORDS({ "true", true }, { "on", true }, { "1", true }, { "false", false },
			     { "off", false }, { "0", false }),
	.parse = parse_boolean,
	.print = print_boolean,
};

const struct value_type type_align = {
	.size = sizeof(struct alignment),
	.keywords = KEYWORDS({ "top-left", 0 }, { "top", 1 }, { "top-right", 2 }, { "left", 3 },
			     { "center", 4 }, { "right", 5 }, { "bottom-left", 6 }, { "bottom", 7 },
			     { "bottom-right", 8 }),
	.synonyms = KEYWORDS({ "left-top", 0 }, { "top-center", 1 }, { "right-top", 2 },
			     { "center-left", 3 }, { "centre", 4 }, { "center-right", 5 },
			     { "left-bottom", 6 }, { "bottom-center", 7 }, { "right-bottom", 8 }),
	.parse = parse_align,
	.print = print_align,
};

const struct value_type type_loop = {
	KEYWORD_TYPE(int),
	.expected = "forever, file, or a number of plays from 1",
	.keywords = KEYWORDS({ "forever", LOOP_FOREVER }, { "file", LOOP_AS_FILE }),
	.synonyms = KEYWORDS({ "once", 1 }),
	.min = 1,
	.max = 1000000000,
};

const struct value_type type_vt = {
	KEYWORD_TYPE(int),
	.expected = "auto, none, or a number from 1 to 63",
	.privileged = true,
	.keywords = KEYWORDS({ "auto", VT_CHOOSE }, { "none", VT_NONE }),
	.synonyms = KEYWORDS({ "no", VT_NONE }, { "off", VT_NONE }, { "false", VT_NONE }),
	.min = 1,
	.max = 63,
};

const struct value_type type_rendering = {
	KEYWORD_TYPE(enum rendering),
	.keywords = KEYWORDS({ "browser", RENDERING_BROWSER }, { "spec", RENDERING_SPEC }),
};

const struct value_type type_finish = {
	KEYWORD_TYPE(enum finish),
	.keywords = KEYWORDS({ "no", FINISH_NO }, { "loop", FINISH_LOOP }),
	.synonyms = KEYWORDS({ "off", FINISH_NO }, { "false", FINISH_NO }, { "0", FINISH_NO }),
};

const struct value_type type_scale = {
	KEYWORD_TYPE(enum scale),
	.keywords = KEYWORDS({ "fit", SCALE_FIT }, { "fill", SCALE_FILL },
			     { "stretch", SCALE_STRETCH }, { "shrink", SCALE_SHRINK },
			     { "integer", SCALE_INTEGER }, { "none", SCALE_NONE }),
};

const struct value_type type_filter = {
	KEYWORD_TYPE(enum filter),
	.keywords = KEYWORDS({ "auto", FILTER_AUTO }, { "nearest", FILTER_NEAREST },
			     { "smooth", FILTER_SMOOTH }),
};

const struct value_type type_rotate = {
	KEYWORD_TYPE(int),
	.keywords = KEYWORDS({ "auto", ROTATE_AUTO }, { "0", 0 }, { "90", 90 }, { "180", 180 },
			     { "270", 270 }),
};

const struct value_type type_order = {
	KEYWORD_TYPE(enum order),
	.keywords = KEYWORDS({ "listed", ORDER_LISTED }, { "shuffle", ORDER_SHUFFLE }),
};

const struct value_type type_sync = {
	KEYWORD_TYPE(enum sync),
	.keywords = KEYWORDS({ "no", SYNC_NO }, { "clock", SYNC_CLOCK }),
	.synonyms = KEYWORDS({ "off", SYNC_NO }, { "false", SYNC_NO }, { "0", SYNC_NO }),
};
