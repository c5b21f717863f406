/* A scalable font through FreeType, which is loaded only here: an initramfs need not have it. */
#ifndef FLIPBOOK_FONT_OUTLINE_H
#define FLIPBOOK_FONT_OUTLINE_H

#include <stdint.h>

#include "common/error.h"

struct outline_font;

/*
 * The font at `path`, which may be NULL; else one of the system's; else NULL. If `path` cannot be
 * used, `warning` gives the cause; otherwise it is empty. Blocks. No other function here does.
 */
struct outline_font *outline_font_find(const char *path, struct error *warning);
void outline_font_close(struct outline_font *font);

/* Sets the em, in pixels, for the functions below. */
bool outline_font_set_size(struct outline_font *font, int size);

int outline_font_line_height(const struct outline_font *font);
int outline_font_advance(struct outline_font *font, uint32_t character);

struct glyph {
	const uint8_t *coverage; /* of 255; valid until the font is used again */
	int width, height, stride;
	int left, top; /* from the pen, and from the top of the line */
};

/* A character that cannot be drawn has no size. */
struct glyph outline_font_glyph(struct outline_font *font, uint32_t character);

#endif
