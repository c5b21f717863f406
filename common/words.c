#include "common/words.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r"

/* Taking quotes away only ever shortens a word, so `out` never passes `in`. */
struct cursor {
	const char *in;
	char *out;
};

static bool is_one_of(char character, const char *set)
{
	return character && strchr(set, character);
}

/* The byte that up to `most` digits stand for, or 0 if there are none. */
static char read_byte(struct cursor *cursor, size_t most, int base)
{
	char digits[4] = "";
	size_t length = strspn(cursor->in, base == 8 ? "01234567" : "0123456789abcdefABCDEF");

	length = MIN(length, most);
	memcpy(digits, cursor->in, length);
	cursor->in += length;
	return (char)strtol(digits, NULL, base);
}

/* What follows a backslash in $'...'; 0 if that is nothing that a word can hold. */
static char read_escape(struct cursor *cursor)
{
	static const char names[] = "abeEfnrtv\\'\"?";
	static const char bytes[] = "\a\b\033\033\f\n\r\t\v\\'\"?";

	if (is_one_of(*cursor->in, names))
		return bytes[strchr(names, *cursor->in++) - names];
	if (*cursor->in != 'x')
		return read_byte(cursor, 3, 8);
	cursor->in++;
	return read_byte(cursor, 2, 16);
}

static bool copy_quoted(struct cursor *cursor, struct error *error)
{
	bool has_escapes = *cursor->in == '$';

	cursor->in += has_escapes;
	for (char quote = *cursor->in++; *cursor->in != quote;) {
		char byte = *cursor->in++;

		if (!byte)
			return error_set(error, "the line ends before the closing %c", quote);
		if (byte == '\\' && has_escapes)
			byte = read_escape(cursor);
		else if (byte == '\\' && quote == '"' && is_one_of(*cursor->in, "\"\\$`"))
			byte = *cursor->in++;
		if (!byte)
			return error_set(error, "$'...' holds an unknown escape or a NUL");
		*cursor->out++ = byte;
	}
	cursor->in++;
	return true;
}

static bool copy_word(struct cursor *cursor, struct error *error)
{
	while (*cursor->in && !is_one_of(*cursor->in, BLANKS)) {
		if (is_one_of(*cursor->in, "'\"") || strncmp(cursor->in, "$'", 2) == 0) {
			if (!copy_quoted(cursor, error))
				return false;
			continue;
		}
		if (*cursor->in == '\\' && !*++cursor->in)
			return error_set(error, "the line ends in a backslash");
		*cursor->out++ = *cursor->in++;
	}
	cursor->in += strspn(cursor->in, BLANKS);
	*cursor->out++ = '\0';
	return true;
}

char **words_split(char *line, size_t *count, struct error *error)
{
	struct cursor cursor = { line + strspn(line, BLANKS), line };
	char **words = calloc(strlen(line) / 2 + 1, sizeof(*words));

	if (!words) {
		error_no_memory(error);
		return NULL;
	}
	for (*count = 0; *cursor.in;) {
		words[(*count)++] = cursor.out;
		if (!copy_word(&cursor, error)) {
			free(words);
			return NULL;
		}
	}
	return words;
}

void words_quote(FILE *stream, const char *word)
{
	if (*word && !strpbrk(word, BLANKS "\n\\'\"")) {
		fputs(word, stream);
		return;
	}

	fputs("$'", stream);
	for (; *word; word++) {
		if (is_one_of(*word, "\n\\'"))
			fputc('\\', stream);
		fputc(*word == '\n' ? 'n' : *word, stream);
	}
	fputc('\'', stream);
}
