#include "daemon/render/scaler.h"

#include <libyuv/planar_functions.h>
#include <stdlib.h>
#include <string.h>

#include "codec/include/flipbook/gif.h"
#include "daemon/render/rows.h"

#define NO_LINE (-1)

struct stretched_line {
	int index;
	uint32_t *pixels;
};

struct scaler {
	const struct row_functions *rows;
	uint32_t background;

	struct placement placement;
	const uint32_t *origin;   /* the first pixel that is shown of the picture */
	size_t x_step, y_step;    /* from pixel to pixel of the picture, along the output's axes */
	struct rect area, inside; /* what is drawn, and the picture's part of it */
	int first_cell;           /* of those in a line that `inside` needs */
	size_t cell_count;
	uint32_t *positions; /* for each column of `inside`, from first_cell */

	int strip_start; /* the first line in `cells`, if they hold a strip */
	uint32_t *cells;
	struct stretched_line stretched[2]; /* an even line and an odd one */
};

struct scaler *scaler_create(int output_width, uint32_t background)
{
	size_t width = (size_t)output_width;
	size_t most_cells = (size_t)STRIP_LINES * (FGIF_MAX_SIDE + LINE_PADDING);
	struct scaler *scaler = calloc(1, sizeof(*scaler));
	/* Sized for the largest picture, but a page costs nothing until it is used. */
	uint32_t *memory = malloc((3 * width + most_cells) * sizeof(*memory));

	if (!scaler || !memory) {
		free(scaler);
		free(memory);
		return NULL;
	}
	scaler->rows = rows_best();
	scaler->background = background;
	scaler->positions = memory;
	scaler->stretched[0].pixels = memory + width;
	scaler->stretched[1].pixels = memory + 2 * width;
	scaler->cells = memory + 3 * width;
	return scaler;
}

void scaler_destroy(struct scaler *scaler)
{
	if (!scaler)
		return;
	free(scaler->positions);
	free(scaler);
}

static void locate_columns(struct scaler *scaler)
{
	const struct axis *axis = &scaler->placement.x;
	struct rect inside = scaler->inside;
	int left = (int)(axis_position(axis, inside.x) >> POSITION_SHIFT);
	int right = (int)(axis_position(axis, inside.x + inside.width - 1) >> POSITION_SHIFT);
	int end = MIN(MAX(left, right) + 1 + axis->smooth, axis_cell_count(axis));

	scaler->first_cell = MIN(left, right);
	scaler->cell_count = (size_t)(end - scaler->first_cell);
	for (int i = 0; i < inside.width; i++)
		scaler->positions[i] = axis_position(axis, inside.x + i) -
				       (uint32_t)scaler->first_cell * POSITION_ONE;
}

void scaler_start(struct scaler *scaler, const struct picture *picture,
		  const struct placement *placement, struct rect area)
{
	scaler->area = area;
	scaler->inside = rect_intersection(area, placement->visible);
	if (rect_empty(scaler->inside))
		return;

	scaler->placement = *placement;
	scaler->x_step = placement->transposed ? (size_t)picture->width : 1;
	scaler->y_step = placement->transposed ? 1 : (size_t)picture->width;
	scaler->origin = picture->pixels + (size_t)placement->x.source_start * scaler->x_step +
			 (size_t)placement->y.source_start * scaler->y_step;
	scaler->strip_start = scaler->stretched[0].index = scaler->stretched[1].index = NO_LINE;
	locate_columns(scaler);
}

static const uint32_t *cell_pixels(const struct scaler *scaler, int cell, int line)
{
	return scaler->origin + (size_t)(cell * scaler->placement.x.cell_size) * scaler->x_step +
	       (size_t)(line * scaler->placement.y.cell_size) * scaler->y_step;
}

/* The last cell of an axis may be short. */
static size_t cell_extent(const struct axis *axis, int cell)
{
	return (size_t)MIN(axis->cell_size, axis->source_length - cell * axis->cell_size);
}

static uint32_t average_cell(const struct scaler *scaler, int cell, int line)
{
	const uint32_t *pixels = cell_pixels(scaler, cell, line);
	size_t width = cell_extent(&scaler->placement.x, cell);
	size_t height = cell_extent(&scaler->placement.y, line);
	uint32_t count = (uint32_t)(width * height);
	uint32_t red = count / 2, green = count / 2, blue = count / 2;

	for (size_t y = 0; y < height; y++, pixels += scaler->y_step) {
		for (size_t x = 0; x < width; x++) {
			uint32_t pixel =
				pixel_flatten(pixels[x * scaler->x_step], scaler->background);

			red += pixel >> 16 & 0xff;
			green += pixel >> 8 & 0xff;
			blue += pixel & 0xff;
		}
	}
	return OPAQUE | red / count << 16 | green / count << 8 | blue / count;
}

static const uint32_t *read_from_strip(struct scaler *scaler, int line)
{
	size_t stride = scaler->cell_count + LINE_PADDING;

	if (scaler->strip_start == NO_LINE || line < scaler->strip_start ||
	    line >= scaler->strip_start + STRIP_LINES) {
		scaler->strip_start = MIN(line - line % STRIP_LINES,
					  scaler->placement.y.source_length - STRIP_LINES);
		scaler->rows->flatten_columns(
			scaler->cells, stride,
			cell_pixels(scaler, scaler->first_cell, scaler->strip_start),
			scaler->x_step, scaler->cell_count, scaler->background);
	}
	return scaler->cells + (size_t)(line - scaler->strip_start) * stride;
}

static const uint32_t *read_line(struct scaler *scaler, int line)
{
	const struct placement *placement = &scaler->placement;
	bool cells_are_pixels = placement->x.cell_size == 1 && placement->y.cell_size == 1;

	if (cells_are_pixels && !placement->transposed) {
		scaler->rows->flatten(scaler->cells, cell_pixels(scaler, scaler->first_cell, line),
				      scaler->cell_count, scaler->background);
		return scaler->cells;
	}
	if (cells_are_pixels && placement->y.source_length >= STRIP_LINES)
		return read_from_strip(scaler, line);

	for (size_t i = 0; i < scaler->cell_count; i++)
		scaler->cells[i] = average_cell(scaler, scaler->first_cell + (int)i, line);
	return scaler->cells;
}

static const uint32_t *stretch_line(struct scaler *scaler, int line)
{
	struct stretched_line *stretched = &scaler->stretched[line % 2];
	sample_function *sample = scaler->placement.x.smooth ? scaler->rows->sample_smooth
							     : scaler->rows->sample_nearest;

	if (stretched->index != line) {
		sample(stretched->pixels, read_line(scaler, line), scaler->positions,
		       (size_t)scaler->inside.width);
		stretched->index = line;
	}
	return stretched->pixels;
}

void mix_rows(uint32_t *out, const uint32_t *a, const uint32_t *b, int count, int share)
{
	ARGBInterpolate((const uint8_t *)a, 0, (const uint8_t *)b, 0, (uint8_t *)out, 0, count, 1,
			share);
}

static void write_picture(struct scaler *scaler, int y, uint32_t *out)
{
	uint32_t position = axis_position(&scaler->placement.y, y);
	int line = (int)(position >> POSITION_SHIFT), share = (int)(position % POSITION_ONE);
	const uint32_t *upper = stretch_line(scaler, line);

	if (share)
		mix_rows(out, upper, stretch_line(scaler, line + 1), scaler->inside.width, share);
	else
		memcpy(out, upper, (size_t)scaler->inside.width * sizeof(*out));
}

static void fill(uint32_t *out, int count, uint32_t color)
{
	for (int i = 0; i < count; i++)
		out[i] = color;
}

void scaler_write_row(struct scaler *scaler, int y, uint32_t *out)
{
	struct rect area = scaler->area, inside = scaler->inside;
	int left = inside.x - area.x, right = left + inside.width;

	if (y < inside.y || y >= inside.y + inside.height) {
		fill(out, area.width, scaler->background);
		return;
	}
	fill(out, left, scaler->background);
	write_picture(scaler, y, out + left);
	fill(out + right, area.width - right, scaler->background);
}
