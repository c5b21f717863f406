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

static void paint(uint32_t *pixel, uint32_t color, uint32_t coverage)
{
	*pixel = pixel_mix(*pixel, color | OPAQUE, in_256ths((color >> 24) * coverage / 255));
}

void sheet_paint_pixel(struct sheet *sheet, int x, int y, uint32_t color, uint32_t coverage)
{
	struct rect spot = { x, y, 1, 1 };

	if (coverage && !rect_empty(rect_intersection(spot, sheet->upright)))
		paint(pixel_at(sheet, orientation_apply(&sheet->orientation, spot)), color,
		      coverage);
}

/* How many half pixels a pixel's centre is beyond the straight part of a side. */
static int64_t into_corner(int pixel, int start, int length, int radius)
{
	return 2 * MAX(start + radius - pixel, pixel + 1 - (start + length - radius)) - 1;
}

/* Near a circle of radius r, a point at distance d is about (r*r - d*d) / 2r inside it. */
static uint32_t corner_coverage(int64_t dx, int64_t dy, int64_t radius)
{
	int64_t coverage = 128 + 32 * (4 * radius * radius - dx * dx - dy * dy) / radius;

	return (uint32_t)MAX(0, MIN(coverage, 255));
}

void sheet_paint_box(struct sheet *sheet, struct rect box, int corner_radius, uint32_t color)
{
	int radius = MIN(corner_radius, MIN(box.width, box.height) / 2);

	/* A box is the same shape whichever way it is turned. */
	box = orientation_apply(&sheet->orientation, box);

	struct rect part = rect_intersection(box, sheet->on_output);

	for (int y = part.y; y < part.y + part.height; y++) {
		uint32_t *pixel = pixel_at(sheet, (struct rect){ part.x, y });
		int64_t dy = into_corner(y, box.y, box.height, radius);

		for (int x = part.x; x < part.x + part.width; x++) {
			int64_t dx = into_corner(x, box.x, box.width, radius);

			paint(pixel++, color,
			      dx > 0 && dy > 0 ? corner_coverage(dx, dy, radius) : 255);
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
