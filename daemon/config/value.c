#include "daemon/config/value.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/quote.h"
#include "daemon/config/suggest.h"

static void advise(const struct value *value, struct error *error)
{
	const struct value_type *type = value->type;
	struct suggestion suggestion = { .spelling.word = value->folded };

	for (const struct keyword *keyword = type->keywords; keyword && keyword->word; keyword++)
		suggestion_consider(&suggestion, keyword->word);

	const char *expected = type->expected ? type->expected : suggestion.candidates.text;
	if (strstr(value->folded, " #") || strstr(value->folded, " ;"))
		error_format(error, "expected %s; a comment needs a space on both sides of # or ;",
			     expected);
	else if (suggestion.spelling.nearest)
		error_format(error, "%s Expected %s", suggestion_advice(&suggestion).text,
			     expected);
	else
		error_format(error, "expected %s", expected);
}

static bool parse_unquoted(const struct value *value, void *field, struct error *error)
{
	const struct value_type *type = value->type;

	if (!span_empty(value->after_quotes) && !type->reads_after_quotes)
		return error_set(error, "there is more after the closing quote");
	if (type->optional && !value->text[0] && span_empty(value->after_quotes)) {
		value_clear(type, field);
		return true;
	}
	error->text[0] = '\0';
	if (type->parse(value, field, error))
		return true;
	if (!error->text[0])
		advise(value, error);
	return false;
}

static bool parse_quoted(const struct value_type *type, struct span text, const char *folder,
			 void *field, struct error *error)
{
	const char *closed = quote_end(text);
	if (!closed)
		return error_set(error, "the quote is not closed");

	bool quoted = closed != text.start;
	const char *end = quoted ? closed : text.end;
	char *plain = quote_remove((struct span){ text.start, end });
	if (!plain)
		return error_no_memory(error);

	struct phrase folded = span_fold(span_of(plain));
	struct value value = { type, plain, folded.text, quoted, { end, text.end }, folder };
	bool ok = parse_unquoted(&value, field, error);
	free(plain);
	return ok;
}

/* In "90 #portrait" the # starts a comment. In a path or a name it may be part of the value. */
static struct span without_close_comment(const struct value_type *type, struct span text)
{
	const char *at = quote_end(text);

	if (!at || type->is_path || type->reads_after_quotes || type == &type_group)
		return text;
	for (; at < text.end; at++) {
		if (at > text.start && (*at == '#' || (*at == ';' && !type->has_semicolons)))
			return span_trim((struct span){ text.start, at });
	}
	return text;
}

bool value_parse(const struct value_type *type, struct span text, const char *folder, void *field,
		 struct error *error)
{
	struct span cut = without_close_comment(type, text);

	if (parse_quoted(type, text, folder, field, error) ||
	    (cut.end != text.end && parse_quoted(type, cut, folder, field, error)))
		return true;
	return error_set(error, "cannot be \"%s\": %s", span_show(quote_inside(cut)).text,
			 error->text);
}

static bool is_zero(const unsigned char *bytes, size_t size)
{
	while (size > 0 && bytes[size - 1] == 0)
		size--;
	return size == 0;
}

void value_print(const struct value_type *type, const char *key, const void *field, FILE *stream)
{
	if (type->print_lines) {
		type->print_lines(key, field, stream);
	} else if (type->optional && is_zero(field, type->size)) {
		fprintf(stream, "%s =\n", key);
	} else {
		fprintf(stream, "%s = ", key);
		type->print(type, field, stream);
		fputc('\n', stream);
	}
}

bool value_equals(const struct value_type *type, const void *a, const void *b)
{
	return type->equals ? type->equals(a, b) : memcmp(a, b, type->size) == 0;
}

bool value_copy(const struct value_type *type, void *to, const void *from)
{
	value_clear(type, to);
	if (type->copy)
		return type->copy(to, from);
	memcpy(to, from, type->size);
	return true;
}

void value_clear(const struct value_type *type, void *field)
{
	if (type->finish)
		type->finish(field);
	memset(field, 0, type->size);
}
