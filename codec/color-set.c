#include "codec/color-set.h"

#include <string.h>

void color_set_clear(struct color_set *set)
{
	set->count = 0;
	memset(set->slots, 0, sizeof(set->slots));
}

static uint32_t find_slot(const struct color_set *set, uint32_t color)
{
	uint32_t slot = color * UINT32_C(0x9e3779b1) >> (32 - COLOR_SET_BITS);

	while (set->slots[slot] && set->colors[set->slots[slot] - 1] != color)
		slot = (slot + 1) % (1 << COLOR_SET_BITS);
	return slot;
}

int color_set_find(const struct color_set *set, uint32_t color)
{
	return set->slots[find_slot(set, color)] - 1;
}

int color_set_add(struct color_set *set, uint32_t color)
{
	uint16_t *slot = &set->slots[find_slot(set, color)];

	if (!*slot && set->count < COLOR_SET_MAX) {
		set->colors[set->count++] = color;
		*slot = (uint16_t)set->count;
	}
	return *slot - 1;
}

struct fgif_color_table color_set_table(const struct color_set *set, int count, uint8_t *rgb)
{
	uint8_t *next = rgb;

	for (int i = 0; i < count; i++) {
		uint32_t color = i < set->count ? set->colors[i] : 0;

		*next++ = (uint8_t)(color >> 16);
		*next++ = (uint8_t)(color >> 8);
		*next++ = (uint8_t)color;
	}
	return (struct fgif_color_table){ rgb, (unsigned)count, false };
}
