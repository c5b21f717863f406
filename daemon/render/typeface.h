/* A font at one size: the outline font if there is one, else the built-in one. */
#ifndef FLIPBOOK_RENDER_TYPEFACE_H
#define FLIPBOOK_RENDER_TYPEFACE_H

#include "daemon/render/sheet.h"
#include "font/outline.h"

struct typeface {
	struct outline_font *outline; /* NULL: the built-in font */
	int zoom;                     /* of the built-in font */
	int line_height;
};

/* `outline` may be NULL. Valid until that font is given another size. */
struct typeface typeface_of(struct outline_font *outline, int size);

int typeface_advance(const struct typeface *typeface, uint32_t character);

/* `top` is that of the line. */
void typeface_paint(const struct typeface *typeface, uint32_t character, struct sheet *sheet, int x,
		    int top, uint32_t color);

#endif
