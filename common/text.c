#include "common/text.h"

#include <string.h>

#include "common/macros.h"

/* Four bytes, each escaped, and a NUL. */
#define ESCAPED_CHARACTER_SIZE 17

uint32_t text_next(const char **text, const char *end)
{
	static const uint32_t smallest[] = { 0, 0x80, 0x800, 0x10000 };
	const unsigned char *bytes = (const unsigned char *)(*text)++;

	if (bytes[0] < 0x80)
		return bytes[0];

	int extra = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
	if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || end - *text < extra)
		return TEXT_INVALID;

	uint32_t code = bytes[0] & (0x3fU >> extra);
	for (int i = 1; i <= extra; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return TEXT_INVALID;
		code = code << 6 | (bytes[i] & 0x3fU);
	}
	if (code < smallest[extra] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return TEXT_INVALID;
	*text += extra;
	return code;
}

bool text_equals(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool is_printable(uint32_t code)
{
	bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
	bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);

	return code != TEXT_INVALID && !control && !reorders;
}

static size_t escape_next(const char **text, const char *end, char out[ESCAPED_CHARACTER_SIZE])
{
	const char *byte = *text;
	bool printable = is_printable(text_next(text, end));
	size_t length = 0;

	for (; byte < *text; byte++) {
		if (printable)
			out[length++] = *byte;
		else
			length += (size_t)sprintf(out + length, "\\x%02x", (unsigned char)*byte);
	}
	return length;
}

char *text_escape(char *out, size_t size, const char *text)
{
	const char *end = text + strlen(text);
	size_t used = 0;

	while (text < end) {
		char character[ESCAPED_CHARACTER_SIZE];
		size_t length = escape_next(&text, end, character);

		if (used + length >= size)
			break;
		memcpy(out + used, character, length);
		used += length;
	}
	out[used] = '\0';
	return out;
}

void text_print(FILE *stream, const char *text, size_t length)
{
	for (const char *end = text + length; text < end;) {
		char character[ESCAPED_CHARACTER_SIZE];

		fwrite(character, 1, escape_next(&text, end, character), stream);
	}
}

struct size_text text_size(uint64_t bytes)
{
	static const char *const units[] = { "bytes", "KiB", "MiB", "GiB" };
	struct size_text size;
	size_t unit = 0;

	for (; unit + 1 < ARRAY_SIZE(units) && bytes && bytes % 1024 == 0; unit++)
		bytes /= 1024;
	snprintf(size.text, sizeof(size.text), "%llu %s", (unsigned long long)bytes, units[unit]);
	return size;
}
