#include "daemon/config/quote.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"
#include "common/text.h"

/* Word processors turn straight quotes into the others. */
static const struct quotes {
	const char *open, *close;
} all_quotes[] = {
	{ "\"", "\"" }, { "'", "'" }, { "“", "”" }, { "‘", "’" }, { "„", "“" },
};

static const struct quotes *opening_quotes(struct span text)
{
	for (size_t i = 0; i < ARRAY_SIZE(all_quotes); i++) {
		if (span_starts_with(text, all_quotes[i].open))
			return &all_quotes[i];
	}
	return NULL;
}

static char take_byte(struct span *text, bool escapes)
{
	const char *at = text->start++;

	if (!escapes || at[0] != '\\' || span_empty(*text))
		return at[0];
	if (at[1] == '"' || at[1] == '\\')
		return *text->start++;
	if (span_length(*text) < 3 || at[1] != 'x' || !isxdigit((unsigned char)at[2]) ||
	    !isxdigit((unsigned char)at[3]))
		return at[0];

	long byte = strtol((char[]){ at[2], at[3], '\0' }, NULL, 16);
	if (byte == 0)
		return at[0];
	text->start += 3;
	return (char)byte;
}

const char *quote_end(struct span text)
{
	const struct quotes *quotes = opening_quotes(text);
	if (!quotes)
		return text.start;

	bool escapes = span_starts_with(text, "\"");
	for (text.start += strlen(quotes->open); !span_empty(text); take_byte(&text, escapes)) {
		if (span_starts_with(text, quotes->close))
			return text.start + strlen(quotes->close);
	}
	return NULL;
}

struct span quote_inside(struct span text)
{
	const struct quotes *quotes = opening_quotes(text);

	if (!quotes || quote_end(text) != text.end)
		return text;
	return (struct span){ text.start + strlen(quotes->open), text.end - strlen(quotes->close) };
}

char *quote_remove(struct span text)
{
	struct span inside = quote_inside(text);
	bool escapes = inside.start != text.start && span_starts_with(text, "\"");
	char *plain = calloc(span_length(inside) + 1, 1);

	for (char *out = plain; out && !span_empty(inside);)
		*out++ = take_byte(&inside, escapes);
	return plain;
}

struct span comment_remove(struct span text)
{
	text = span_trim(text);

	const char *closed = quote_end(text);
	for (struct span rest = { closed ? closed : text.start, text.end }; !span_empty(rest);) {
		struct span word = span_take_word(&rest, "");

		if (span_equals(word, "#") || span_equals(word, ";"))
			return span_trim((struct span){ text.start, word.start });
	}
	return text;
}

static bool is_printable(struct span text)
{
	while (!span_empty(text)) {
		const char *start = text.start;
		char character[5] = "", escaped[sizeof(character) * 4];

		text_next(&text.start, text.end);
		memcpy(character, start, (size_t)(text.start - start));
		if (strcmp(character, text_escape(escaped, sizeof(escaped), character)) != 0)
			return false;
	}
	return true;
}

bool quote_is_needed(const char *text)
{
	struct span span = span_of(text);

	return opening_quotes(span) || !span_equals(comment_remove(span), text) ||
	       !is_printable(span);
}
