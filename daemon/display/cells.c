#include "daemon/display/cells.h"

#include <stdio.h>
#include <string.h>

#define KNOWN UINT32_C(0x1000000)

enum layer {
	FOREGROUND = 38,
	BACKGROUND = 48
};

static uint32_t colour_at(const struct surface *picture, int x, int y)
{
	const uint8_t *pixel = picture->pixels + (size_t)y * picture->stride + (size_t)x * 4;

	return KNOWN | (uint32_t)pixel[2] << 16 | (uint32_t)pixel[1] << 8 | pixel[0];
}

static char *set_colour(char *text, enum layer layer, uint32_t *current, uint32_t colour)
{
	if (*current == colour)
		return text;
	*current = colour;
	return text + sprintf(text, "\033[%d;2;%u;%u;%um", layer, colour >> 16 & 0xff,
			      colour >> 8 & 0xff, colour & 0xff);
}

size_t cells_encode(struct cell *shown, const struct surface *picture, struct rect area, char *text)
{
	struct cell pen = { 0 };
	char *end = text;

	for (int row = area.y / PIXELS_PER_CELL; row * PIXELS_PER_CELL < area.y + area.height;
	     row++) {
		int cursor = -1;

		for (int x = area.x; x < area.x + area.width; x++) {
			struct cell *old = &shown[row * picture->width + x];
			struct cell cell = { colour_at(picture, x, row * PIXELS_PER_CELL),
					     colour_at(picture, x, row * PIXELS_PER_CELL + 1) };

			if (cell.top == old->top && cell.bottom == old->bottom)
				continue;
			if (cursor != x)
				end += sprintf(end, "\033[%d;%dH", row + 1, x + 1);
			end = set_colour(end, FOREGROUND, &pen.top, cell.top);
			end = set_colour(end, BACKGROUND, &pen.bottom, cell.bottom);
			end = stpcpy(end, u8"\u2580");
			*old = cell;
			cursor = x + 1;
		}
	}
	return (size_t)(end - text);
}
