#include "codec/plain-text.h"

#include "codec/area.h"
#include "font/bitmap.h"

enum {
	INDEX_UNTOUCHED, /* cells that the text does not reach */
	INDEX_BACKGROUND,
	INDEX_FOREGROUND,

	END_OF_TEXT = -1,
	CELL_PIXEL_COST = 8, /* in pixels of an image, as budgets are */
};

struct fgif_rect plain_text_grid(const struct fgif_text *text)
{
	struct fgif_rect grid = text->grid;

	if (!text->cell_width || !text->cell_height)
		return (struct fgif_rect){ 0 };
	grid.width -= grid.width % text->cell_width;
	grid.height -= grid.height % text->cell_height;
	return grid;
}

void plain_text_start(struct plain_text *text, struct cursor file, const struct fgif_block *block,
		      struct fgif_rect bounds, struct layer *layer)
{
	uint32_t *colors = layer->ink.palette.colors;
	uint32_t background = colors[block->text.background];
	uint32_t foreground = colors[block->text.foreground];

	*text = (struct plain_text){ .fields = block->text, .input = file };
	text->input.offset = block->data_offset;
	text->fields.grid = plain_text_grid(&block->text);
	text->area = area_clip(text->fields.grid, bounds);

	layer->rect = text->area;
	layer->count = area_pixels(text->area);
	layer->interlaced = false;
	layer->ink.transparent = INDEX_UNTOUCHED;
	colors[INDEX_UNTOUCHED] = 0;
	colors[INDEX_BACKGROUND] = background;
	colors[INDEX_FOREGROUND] = foreground;
	/* An ink has one transparent index, so a transparent colour shares that one. */
	text->background = background ? INDEX_BACKGROUND : INDEX_UNTOUCHED;
	text->foreground = foreground ? INDEX_FOREGROUND : INDEX_UNTOUCHED;
}

static int next_character(struct plain_text *text)
{
	if (!text->character_count)
		text->character_count = sub_block_next(&text->input, &text->characters);
	if (!text->character_count)
		return END_OF_TEXT;
	text->character_count--;

	uint8_t character = *text->characters++;
	return character < 0x20 || character > 0xf7 ? ' ' : character;
}

/* In a cell smaller than the font, a pixel is set if any that it stands for is: no stroke is lost.
 */
static uint8_t cell_index(const struct plain_text *text, int character, int x, int y)
{
	const struct fgif_text *fields = &text->fields;

	if (character == END_OF_TEXT)
		return INDEX_UNTOUCHED;

	int left = x * FONT_WIDTH / fields->cell_width, top = y * FONT_HEIGHT / fields->cell_height;
	int right = MAX(left + 1, (x + 1) * FONT_WIDTH / fields->cell_width);
	int bottom = MAX(top + 1, (y + 1) * FONT_HEIGHT / fields->cell_height);

	for (int row = top; row < bottom; row++)
		for (int column = left; column < right; column++)
			if (font_pixel((uint32_t)character, column, row))
				return text->foreground;
	return text->background;
}

/* Returns the work done. */
static size_t draw_cell(const struct plain_text *text, int character, uint8_t *indices)
{
	int width = MIN(text->fields.cell_width, text->area.width - text->x);
	int height = MIN(text->fields.cell_height, text->area.height - text->y);

	for (int y = 0; y < height; y++) {
		uint8_t *row = indices + (size_t)(text->y + y) * (size_t)text->area.width + text->x;

		for (int x = 0; x < width; x++)
			row[x] = cell_index(text, character, x, y);
	}
	return CELL_PIXEL_COST * (size_t)MAX(width * height, FONT_WIDTH * FONT_HEIGHT);
}

bool plain_text_draw(struct plain_text *text, uint8_t *indices, size_t *budget)
{
	while (text->y < text->area.height) {
		if (!*budget)
			return false;

		int character = next_character(text);
		bool visible = text->x < text->area.width;

		budget_spend(budget,
			     visible ? draw_cell(text, character, indices) : CELL_PIXEL_COST);
		text->x += text->fields.cell_width;
		if (text->x == text->fields.grid.width || (!visible && character == END_OF_TEXT)) {
			text->x = 0;
			text->y += text->fields.cell_height;
		}
	}
	return true;
}
