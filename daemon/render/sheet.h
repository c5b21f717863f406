/* A translucent layer over part of the output. It is painted upright, and stored turned. */
#ifndef FLIPBOOK_RENDER_SHEET_H
#define FLIPBOOK_RENDER_SHEET_H

#include "daemon/render/orientation.h"

struct sheet {
	struct orientation orientation;
	struct rect upright, on_output; /* what it covers; both may be empty */
	uint32_t *pixels;               /* premultiplied, as on_output */
};

/* Takes room for the whole output, so that nothing later can fail. Only what is used costs. */
bool sheet_init(struct sheet *sheet, const struct orientation *orientation);
void sheet_finish(struct sheet *sheet);

/* Moves the sheet, and makes it clear. Painting is clipped to it. */
void sheet_reset(struct sheet *sheet, struct rect upright);

/* Colours are 0xAARRGGBB, not premultiplied. `coverage` is of 255. */
void sheet_paint_pixel(struct sheet *sheet, int x, int y, uint32_t color, uint32_t coverage);
void sheet_paint_box(struct sheet *sheet, struct rect box, int corner_radius, uint32_t color);

/* Lays the sheet over `pixels`, which are those of one row of the output. */
void sheet_cover_row(const struct sheet *sheet, struct rect row, uint32_t *pixels);

#endif
