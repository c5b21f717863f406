/* Keys out of a terminal's bytes, and the line that they edit. */
#ifndef FLIPBOOK_BOOT_LINE_H
#define FLIPBOOK_BOOT_LINE_H

#include <stddef.h>

/* Twice the longest passphrase that cryptsetup takes from a keyboard. */
#define LINE_MAX_BYTES 1024

enum keystroke_kind {
	KEYSTROKE_TEXT,
	KEYSTROKE_ENTER,
	KEYSTROKE_ERASE,
	KEYSTROKE_ERASE_ALL,
	KEYSTROKE_CANCEL,
	KEYSTROKE_ESCAPE,
	KEYSTROKE_OTHER,
};

struct keystroke {
	enum keystroke_kind kind;
	const char *bytes;
	size_t count;
};

struct line {
	char text[LINE_MAX_BYTES + 1];
	size_t length;
};

/* Steps over the key at *bytes, which must be before `end`. */
struct keystroke keystroke_next(const char **bytes, const char *end);

/* Adds or erases text. What is erased is wiped. Other keys change nothing. */
void line_edit(struct line *line, struct keystroke key);

size_t line_characters(const struct line *line);
void line_wipe(struct line *line);

#endif
