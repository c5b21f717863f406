/* Colours, numbered in the order in which they were added. */
#ifndef FLIPBOOK_CODEC_COLOR_SET_H
#define FLIPBOOK_CODEC_COLOR_SET_H

#include "codec/util.h"

enum {
	COLOR_SET_BITS = 12,
	COLOR_SET_MAX = 1 << (COLOR_SET_BITS - 1),
};

struct color_set {
	int count;
	uint32_t colors[COLOR_SET_MAX];
	uint16_t slots[1 << COLOR_SET_BITS]; /* a hash table of numbers, plus 1 */
};

void color_set_clear(struct color_set *set);

/* These return the colour's number: NO_INDEX if it is absent, or if there is no room for it. */
int color_set_find(const struct color_set *set, uint32_t color);
int color_set_add(struct color_set *set, uint32_t color);

/* Writes a set of at most 256 to `rgb`, then black up to `count` colours. */
struct fgif_color_table color_set_table(const struct color_set *set, int count, uint8_t *rgb);

#endif
