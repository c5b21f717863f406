#include "codec/census.h"

#include <stdlib.h>

#include "codec/area.h"

static void count_color(struct census *census, uint32_t color)
{
	int number = color_set_add(&census->colors, color);

	if (number == NO_INDEX || census->entries[number].last_frame == census->frames)
		return;
	census->entries[number].color = color;
	census->entries[number].frames++;
	census->entries[number].last_frame = census->frames;
}

void census_add(struct census *census, const struct change *change)
{
	uint32_t last_color = 0;

	census->frames++;
	for (int y = change->rect.y; y < area_bottom(change->rect); y++) {
		const uint32_t *before = change->before + (size_t)y * (size_t)change->stride;
		const uint32_t *after = change->after + (size_t)y * (size_t)change->stride;

		for (int x = change->rect.x; x < area_right(change->rect); x++) {
			census->has_holes |= !after[x];
			if (after[x] && after[x] != before[x] && after[x] != last_color) {
				last_color = after[x];
				count_color(census, last_color);
			}
		}
	}
}

static int most_frames_first(const void *left, const void *right)
{
	const struct census_entry *a = left, *b = right;

	if (a->frames != b->frames)
		return a->frames > b->frames ? -1 : 1;
	return a->color < b->color ? -1 : a->color > b->color;
}

void census_make_palette(struct census *census, struct pack_palette *palette)
{
	int count = census->colors.count;
	bool needs_transparent = census->frames > 1 || census->has_holes;

	qsort(census->entries, (size_t)count, sizeof(*census->entries), most_frames_first);
	palette->size = pack_table_size(count + needs_transparent);
	color_set_clear(&palette->set);
	for (int i = 0; i < MIN(count, palette->size); i++)
		color_set_add(&palette->set, census->entries[i].color);
}
