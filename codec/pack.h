/* Finds a small image that turns one picture into another: its palette, indices and codes. */
#ifndef FLIPBOOK_CODEC_PACK_H
#define FLIPBOOK_CODEC_PACK_H

#include "codec/buffer.h"
#include "codec/color-set.h"

struct pack_palette {
	struct color_set set;
	int size; /* of its table: a power of two */
};

/* Two whole canvases. Where `after` is transparent, so is `before`. */
struct change {
	const uint32_t *before, *after;
	int stride;
	struct fgif_rect rect;
};

struct packed {
	struct fgif_image image;
	uint8_t rgb[3 * 256];
	int transparent; /* or NO_INDEX */
	struct buffer data;
};

struct packer;

/* `global` must outlive it. `always_transparent`: name an index even for frames that need none. */
struct packer *packer_create(size_t pixels, const struct pack_palette *global, bool interlace,
			     bool always_transparent);
void packer_destroy(struct packer *packer);

/* The result lasts until the next call. NULL if the change has more colours than an image holds. */
const struct packed *packer_pack(struct packer *packer, const struct change *change);

/* The size of the smallest table that holds `count` colours, or else of the largest. */
int pack_table_size(int count);

#endif
