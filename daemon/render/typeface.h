/* The best font to be had: the configured one, one of the system's, or the built-in one. */
#ifndef FLIPBOOK_RENDER_TYPEFACE_H
#define FLIPBOOK_RENDER_TYPEFACE_H

#include "daemon/render/outline-font.h"

struct typeface {
	struct outline_font *outline; /* NULL: the built-in font */
	int zoom;                     /* of the built-in font */
	int line_height;
};

/* `path` may be NULL. Logs why it is not used, and never fails. */
void typeface_init(struct typeface *typeface, const char *path, int size);
void typeface_finish(struct typeface *typeface);

int typeface_advance(const struct typeface *typeface, uint32_t character);

/* `top` is that of the line. */
void typeface_paint(const struct typeface *typeface, uint32_t character, struct sheet *sheet, int x,
		    int top, uint32_t color);

#endif
