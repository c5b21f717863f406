/* Keys out of a terminal's bytes, and the line that they edit. */
#ifndef FLIPBOOK_BOOT_LINE_H
#define FLIPBOOK_BOOT_LINE_H

#include <stddef.h>

/* Twice the longest passphrase that cryptsetup takes from a keyboard. */
#define LINE_MAX_BYTES 1024

enum key_kind {
	KEY_TEXT,
	KEY_ENTER,
	KEY_ERASE,
	KEY_ERASE_ALL,
	KEY_CANCEL,
	KEY_ESCAPE,
	KEY_OTHER,
};

struct key {
	enum key_kind kind;
	const char *bytes;
	size_t count;
};

struct line {
	char text[LINE_MAX_BYTES + 1];
	size_t length;
};

/* Steps over the key at *bytes, which must be before `end`. */
struct key key_next(const char **bytes, const char *end);

/* Adds or erases text. What is erased is wiped. Other keys change nothing. */
void line_edit(struct line *line, struct key key);

size_t line_characters(const struct line *line);
void line_wipe(struct line *line);

#endif
