#include "daemon/boot/line.h"

#include <string.h>

#include "common/text.h"

#define CONTROL(letter) ((letter)&0x1f)
#define ESC 0x1b
#define DEL 0x7f

/* A terminal sends a sequence in one piece, so an ESC with nothing after it is the key itself. */
static enum keystroke_kind read_escape(const char **bytes, const char *end)
{
	if (*bytes == end || **bytes == ESC)
		return KEYSTROKE_ESCAPE;

	uint32_t introducer = text_next(bytes, end);
	if (introducer != '[' && introducer != 'O')
		return KEYSTROKE_OTHER; /* a key with Alt */

	/* The Linux console sends F1 to F5 as ESC [ [ A to E. */
	if (*bytes < end && **bytes == '[')
		++*bytes;
	while (*bytes < end && **bytes >= ' ' && **bytes < '@')
		++*bytes;
	if (*bytes < end)
		++*bytes;
	return KEYSTROKE_OTHER;
}

static enum keystroke_kind read_key(const char **bytes, const char *end)
{
	uint32_t code = text_next(bytes, end);

	switch (code) {
	case '\r':
		if (*bytes < end && **bytes == '\n')
			++*bytes;
		return KEYSTROKE_ENTER;
	case '\n':
		return KEYSTROKE_ENTER;
	case '\b':
	case DEL:
		return KEYSTROKE_ERASE;
	case CONTROL('U'):
	case CONTROL('W'):
		return KEYSTROKE_ERASE_ALL;
	case CONTROL('C'):
	case CONTROL('D'):
		return KEYSTROKE_CANCEL;
	case ESC:
		return read_escape(bytes, end);
	default:
		/* A byte that is no UTF-8 counts too: the passphrase may have been set that way. */
		return code < ' ' ? KEYSTROKE_OTHER : KEYSTROKE_TEXT;
	}
}

struct keystroke keystroke_next(const char **bytes, const char *end)
{
	const char *start = *bytes;
	enum keystroke_kind kind = read_key(bytes, end);

	return (struct keystroke){ kind, start, (size_t)(*bytes - start) };
}

static void erase_last(struct line *line)
{
	const char *end = line->text + line->length;
	size_t last = 0;

	for (const char *next = line->text; next < end; text_next(&next, end))
		last = (size_t)(next - line->text);
	explicit_bzero(line->text + last, line->length - last);
	line->length = last;
}

void line_edit(struct line *line, struct keystroke key)
{
	if (key.kind == KEYSTROKE_ERASE) {
		erase_last(line);
	} else if (key.kind == KEYSTROKE_ERASE_ALL) {
		line_wipe(line);
	} else if (key.kind == KEYSTROKE_TEXT && key.count <= LINE_MAX_BYTES - line->length) {
		memcpy(line->text + line->length, key.bytes, key.count);
		line->length += key.count;
	}
}

size_t line_characters(const struct line *line)
{
	const char *end = line->text + line->length;
	size_t count = 0;

	for (const char *next = line->text; next < end; text_next(&next, end))
		count++;
	return count;
}

void line_wipe(struct line *line)
{
	explicit_bzero(line, sizeof(*line));
}
