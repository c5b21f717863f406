#include "daemon/render/typeface.h"

#include "font/bitmap.h"

struct typeface typeface_of(struct outline_font *outline, int size)
{
	int zoom = MAX((size + FONT_HEIGHT / 2) / FONT_HEIGHT, 1);

	if (outline && outline_font_set_size(outline, size))
		return (struct typeface){ outline, zoom, outline_font_line_height(outline) };
	return (struct typeface){ NULL, zoom, FONT_HEIGHT * zoom };
}

int typeface_advance(const struct typeface *typeface, uint32_t character)
{
	if (typeface->outline)
		return outline_font_advance(typeface->outline, character);
	return FONT_WIDTH * typeface->zoom;
}

static void paint_glyph(struct glyph glyph, struct sheet *sheet, int x, int top, uint32_t color)
{
	for (int row = 0; row < glyph.height; row++)
		for (int column = 0; column < glyph.width; column++)
			sheet_paint_pixel(sheet, x + glyph.left + column, top + glyph.top + row,
					  color, glyph.coverage[row * glyph.stride + column]);
}

void typeface_paint(const struct typeface *typeface, uint32_t character, struct sheet *sheet, int x,
		    int top, uint32_t color)
{
	int zoom = typeface->zoom;

	if (typeface->outline) {
		paint_glyph(outline_font_glyph(typeface->outline, character), sheet, x, top, color);
		return;
	}
	for (int row = 0; row < FONT_HEIGHT; row++) {
		for (int column = 0; column < FONT_WIDTH; column++) {
			struct rect dot = { x + column * zoom, top + row * zoom, zoom, zoom };

			if (font_pixel(character, column, row))
				sheet_paint_box(sheet, dot, 0, color);
		}
	}
}
