/* A picture as terminal text: each cell is a half block, and so two pixels, in true colour. */
#ifndef FLIPBOOK_DISPLAY_CELLS_H
#define FLIPBOOK_DISPLAY_CELLS_H

#include "common/rect.h"
#include "common/surface.h"

#define PIXELS_PER_CELL 2

/* The most that cells_encode() writes for one cell. */
#define CELL_MAX_BYTES sizeof("\033[9999;9999H\033[38;2;255;255;255m\033[48;2;255;255;255m\u2580")
#define CELLS_MAX_SIDE 9999

/* All zero: not known, and so unlike any picture. */
struct cell {
	uint32_t top, bottom;
};

/*
 * Writes the text that turns `shown`, a cell for each of the XRGB8888 picture's, into the picture
 * within `area`, and updates `shown`. Returns its length.
 */
size_t cells_encode(struct cell *shown, const struct surface *picture, struct rect area,
		    char *text);

#endif
