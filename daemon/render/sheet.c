#include "daemon/render/sheet.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/render/rows.h"

static size_t size_of(struct rect rect)
{
	return (size_t)rect.width * (size_t)rect.height * sizeof(uint32_t);
}

static struct rect whole_screen(const struct sheet *sheet)
{
	return (struct rect){ 0, 0, sheet->orientation.width, sheet->orientation.height };
}

bool sheet_init(struct sheet *sheet, const struct orientation *orientation)
{
	*sheet = (struct sheet){ .orientation = *orientation };
	sheet->pixels = malloc(size_of(whole_screen(sheet)));
	return sheet->pixels != NULL;
}

void sheet_finish(struct sheet *sheet)
{
	free(sheet->pixels);
}

void sheet_reset(struct sheet *sheet, struct rect upright)
{
	sheet->upright = rect_intersection(upright, whole_screen(sheet));
	sheet->on_output = orientation_apply(&sheet->orientation, sheet->upright);
	memset(sheet->pixels, 0, size_of(sheet->upright));
}

static uint32_t *pixel_at(const struct sheet *sheet, struct rect on_output)
{
	return sheet->pixels + (on_output.y - sheet->on_output.y) * sheet->on_output.width +
	       (on_output.x - sheet->on_output.x);
}

static uint32_t in_256ths(uint32_t level)
{
	return level + level / 128;
}

void sheet_paint_pixel(struct sheet *sheet, int x, int y, uint32_t color, uint32_t coverage)
{
	struct rect spot = { x, y, 1, 1 };

	if (rect_empty(rect_intersection(spot, sheet->upright)))
		return;

	uint32_t *pixel = pixel_at(sheet, orientation_apply(&sheet->orientation, spot));

	*pixel = pixel_mix(*pixel, color | OPAQUE, in_256ths((color >> 24) * coverage / 255));
}

/* How far a pixel's centre is beyond the straight part of a side. */
static float into_corner(int pixel, int start, int length, int radius)
{
	int depth = MAX(start + radius - pixel, pixel + 1 - (start + length - radius));

	return depth > 0 ? (float)depth - 0.5f : 0;
}

void sheet_paint_box(struct sheet *sheet, struct rect box, int corner_radius, uint32_t color)
{
	int radius = MIN(corner_radius, MIN(box.width, box.height) / 2);

	for (int y = box.y; y < box.y + box.height; y++) {
		float dy = into_corner(y, box.y, box.height, radius);

		for (int x = box.x; x < box.x + box.width; x++) {
			float dx = into_corner(x, box.x, box.width, radius);
			float inside = dx > 0 && dy > 0 ? (float)radius + 0.5f - hypotf(dx, dy) : 1;

			if (inside > 0)
				sheet_paint_pixel(sheet, x, y, color,
						  (uint32_t)(MIN(inside, 1) * 255));
		}
	}
}

void sheet_cover_row(const struct sheet *sheet, struct rect row, uint32_t *pixels)
{
	struct rect part = rect_intersection(row, sheet->on_output);

	if (rect_empty(part))
		return;

	const uint32_t *over = pixel_at(sheet, part);

	pixels += part.x - row.x;
	/* No channel of the sheet exceeds its alpha, so no sum carries. */
	for (int i = 0; i < part.width; i++)
		pixels[i] = over[i] + pixel_mix(pixels[i], 0, in_256ths(over[i] >> 24));
}
