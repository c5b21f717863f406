/* A scalable font through FreeType, which is loaded only here: an initramfs need not have it. */
#ifndef FLIPBOOK_RENDER_OUTLINE_FONT_H
#define FLIPBOOK_RENDER_OUTLINE_FONT_H

#include "common/error.h"
#include "daemon/render/sheet.h"

struct outline_font;

/* `size` is the em in pixels. Errors give the cause alone. */
struct outline_font *outline_font_open(const char *path, int size, struct error *error);
void outline_font_close(struct outline_font *font);

int outline_font_line_height(const struct outline_font *font);
int outline_font_advance(struct outline_font *font, uint32_t character);

/* `top` is that of the line. */
void outline_font_paint(struct outline_font *font, uint32_t character, struct sheet *sheet, int x,
			int top, uint32_t color);

#endif
