/* The plain text extension, drawn as a layer in the built-in font. */
#ifndef FLIPBOOK_CODEC_PLAIN_TEXT_H
#define FLIPBOOK_CODEC_PLAIN_TEXT_H

#include "codec/block.h"
#include "codec/canvas.h"

struct plain_text {
	struct fgif_text fields;
	struct fgif_rect area;          /* the part of the grid that is on the canvas */
	uint8_t background, foreground; /* the indices to draw with */
	int x, y;                       /* of the next cell, in the grid */
	struct cursor input;
	const uint8_t *characters; /* what is left of a sub-block */
	size_t character_count;
};

/* The grid without its fractions of cells. */
struct fgif_rect plain_text_grid(const struct fgif_text *text);

/* Also sets the layer's rectangle, and turns its ink into that of the indices to come. */
void plain_text_start(struct plain_text *text, struct cursor file, const struct fgif_block *block,
		      struct fgif_rect bounds, struct layer *layer);

/* Goes on until the budget is spent. Returns true once all indices are there. */
bool plain_text_draw(struct plain_text *text, uint8_t *indices, size_t *budget);

#endif
