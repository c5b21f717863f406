/* A bitmap font of the printable ASCII characters, for where no other is at hand. */
#ifndef FLIPBOOK_FONT_BITMAP_H
#define FLIPBOOK_FONT_BITMAP_H

#include <stdbool.h>
#include <stdint.h>

/* A cell includes the space between characters and between lines. */
#define FONT_WIDTH 8
#define FONT_HEIGHT 16

/* Whether a pixel of a character's cell is ink. Characters that the font lacks are a box. */
bool font_pixel(uint32_t character, int x, int y);

#endif
