#include "daemon/render/typeface.h"

#include "codec/font.h"
#include "daemon/base/log.h"

/* A short list spares the daemon fontconfig, and the seconds that it takes without a cache. */
static const char *const system_fonts[] = {
	"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
	"/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
	"/usr/share/fonts/dejavu/DejaVuSans.ttf",
	"/usr/share/fonts/TTF/DejaVuSans.ttf",
	"/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
	"/usr/share/fonts/google-noto/NotoSans-Regular.ttf",
	"/usr/share/fonts/noto/NotoSans-Regular.ttf",
	"/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
};

static struct outline_font *find_outline_font(const char *path, int size)
{
	struct error error;
	struct outline_font *font = path ? outline_font_open(path, size, &error) : NULL;

	if (path && !font)
		log_warning("font %s: %s; using another", path, error.text);
	for (size_t i = 0; !font && i < ARRAY_SIZE(system_fonts); i++) {
		font = outline_font_open(system_fonts[i], size, &error);
		if (!font)
			log_debug("font %s: %s", system_fonts[i], error.text);
	}
	return font;
}

void typeface_init(struct typeface *typeface, const char *path, int size)
{
	typeface->outline = find_outline_font(path, size);
	typeface->zoom = MAX((size + FONT_HEIGHT / 2) / FONT_HEIGHT, 1);
	typeface->line_height = typeface->outline ? outline_font_line_height(typeface->outline)
						  : FONT_HEIGHT * typeface->zoom;
}

void typeface_finish(struct typeface *typeface)
{
	outline_font_close(typeface->outline);
}

int typeface_advance(const struct typeface *typeface, uint32_t character)
{
	if (typeface->outline)
		return outline_font_advance(typeface->outline, character);
	return FONT_WIDTH * typeface->zoom;
}

void typeface_paint(const struct typeface *typeface, uint32_t character, struct sheet *sheet, int x,
		    int top, uint32_t color)
{
	int zoom = typeface->zoom;

	if (typeface->outline) {
		outline_font_paint(typeface->outline, character, sheet, x, top, color);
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
