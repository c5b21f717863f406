/* What an animation's pictures hold, as far as its global palette depends on it. */
#ifndef FLIPBOOK_CODEC_CENSUS_H
#define FLIPBOOK_CODEC_CENSUS_H

#include "codec/pack.h"

struct census_entry {
	uint32_t color;
	size_t frames, last_frame; /* that draw it, counted from 1 */
};

/* Start from all zeroes. */
struct census {
	struct color_set colors;
	struct census_entry entries[COLOR_SET_MAX];
	size_t frames;
	bool has_holes; /* some picture has a transparent pixel */
};

/* Here `after` may be transparent where `before` is not. */
void census_add(struct census *census, const struct change *change);

/* Ends the census. Colours that more frames draw get lower indices, and so narrower codes. */
void census_make_palette(struct census *census, struct pack_palette *palette);

#endif
