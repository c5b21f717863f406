#include "codec/pack.h"

#include <stdlib.h>
#include <string.h>

#include "codec/area.h"
#include "codec/block.h"
#include "codec/lzw-encode.h"

enum {
	NO_COLOR = COLOR_SET_MAX, /* in place of a number: transparent, or one too many to number */
	UNCHANGED = 0x8000,       /* beside a number */
};

/* What is written for a pixel that does not change. */
enum strategy {
	STRATEGY_EITHER, /* whichever makes the LZW string longer */
	STRATEGY_COLOR,
	STRATEGY_TRANSPARENT,
};

struct packer {
	const struct pack_palette *global;
	bool interlace, always_transparent;

	/* The change: first the colours of pixels that change, then those of the others. */
	struct fgif_rect rect;
	struct color_set colors;
	int needed;
	uint16_t *numbers; /* for each pixel, in the order of the stream */
	bool any_unchanged;

	/* The change in one palette. */
	const struct pack_palette *palette;
	struct pack_palette local;
	int transparent;
	uint8_t code_size;
	uint8_t *opaque, *sparse; /* indices with the fewest and the most transparent pixels */

	struct buffer trial;
	struct packed best;
	const struct pack_palette *best_palette; /* NULL until there is a best */
};

struct packer *packer_create(size_t pixels, const struct pack_palette *global, bool interlace,
			     bool always_transparent)
{
	struct packer *packer = calloc(1, sizeof(*packer));

	if (!packer)
		return NULL;
	packer->global = global;
	packer->interlace = interlace;
	packer->always_transparent = always_transparent;
	packer->numbers = malloc(pixels * sizeof(*packer->numbers));
	packer->opaque = malloc(pixels);
	packer->sparse = malloc(pixels);
	if (packer->numbers && packer->opaque && packer->sparse)
		return packer;
	packer_destroy(packer);
	return NULL;
}

void packer_destroy(struct packer *packer)
{
	if (!packer)
		return;
	free(packer->best.data.data);
	free(packer->trial.data);
	free(packer->sparse);
	free(packer->opaque);
	free(packer->numbers);
	free(packer);
}

int pack_table_size(int count)
{
	int size = 2;

	while (size < MIN(count, 256))
		size *= 2;
	return size;
}

/* Numbers the pixels that change, or those that do not. */
static void number_pixels(struct packer *packer, const struct change *change, bool unchanged)
{
	struct fgif_rect rect = change->rect;
	uint32_t last_color = 0;
	int number = NO_INDEX;

	for (int y = 0; y < rect.height; y++) {
		size_t start = (size_t)(rect.y + y) * (size_t)change->stride + (size_t)rect.x;
		const uint32_t *before = change->before + start, *after = change->after + start;
		int row = packer->interlace ? interlaced_row(y, rect.height) : y;
		uint16_t *numbers = packer->numbers + (size_t)row * (size_t)rect.width;

		for (int x = 0; x < rect.width; x++) {
			if ((before[x] == after[x]) != unchanged)
				continue;
			if (after[x] != last_color)
				number = after[x] ? color_set_add(&packer->colors, after[x])
						  : NO_INDEX;
			last_color = after[x];
			numbers[x] = (uint16_t)((number == NO_INDEX ? NO_COLOR : number) |
						(unchanged ? UNCHANGED : 0));
			packer->any_unchanged |= unchanged;
		}
	}
}

static void make_local_palette(struct packer *packer)
{
	bool spare = packer->any_unchanged || packer->always_transparent;
	int size = pack_table_size(packer->needed + spare);
	int count = MIN(packer->colors.count, MAX(size - spare, packer->needed));

	packer->local.size = size;
	color_set_clear(&packer->local.set);
	for (int number = 0; number < count; number++)
		color_set_add(&packer->local.set, packer->colors.colors[number]);
}

/* One that no changed pixel needs, if there is any. It should not cost a wider code, or a colour.
 */
static int choose_transparent(const struct packer *packer, const int *indices, int highest)
{
	enum {
		FREE,
		WANTED,
		NEEDED
	};
	uint8_t uses[256] = { FREE };
	int size = packer->palette->size, narrow = MIN(size, 1 << lzw_code_size((unsigned)highest));

	if (!packer->any_unchanged && !packer->always_transparent)
		return NO_INDEX;
	for (int number = 0; number < packer->colors.count; number++)
		if (indices[number] != NO_INDEX)
			uses[indices[number]] = number < packer->needed ? NEEDED : WANTED;

	const uint8_t *choice = memchr(uses, FREE, (size_t)narrow);
	if (!choice)
		choice = memrchr(uses, WANTED, (size_t)narrow);
	if (choice)
		return (int)(choice - uses);
	return narrow < size ? narrow : NO_INDEX;
}

/* Turns numbers into a palette's indices. False if it lacks a colour that the change needs. */
static bool use_palette(struct packer *packer, const struct pack_palette *palette)
{
	int indices[NO_COLOR + 1], highest = 0;

	packer->palette = NULL;
	indices[NO_COLOR] = NO_INDEX;
	for (int number = 0; number < packer->colors.count; number++) {
		indices[number] = color_set_find(&palette->set, packer->colors.colors[number]);
		if (number < packer->needed && indices[number] == NO_INDEX)
			return false;
		if (number < packer->needed)
			highest = MAX(highest, indices[number]);
	}
	packer->palette = palette;
	packer->transparent = choose_transparent(packer, indices, highest);
	packer->code_size = lzw_code_size((unsigned)MAX(highest, packer->transparent));

	int transparent = packer->transparent, limit = 1 << packer->code_size;

	for (size_t i = 0, count = area_pixels(packer->rect); i < count; i++) {
		int index = indices[packer->numbers[i] & ~UNCHANGED];
		bool hide = packer->numbers[i] & UNCHANGED && transparent != NO_INDEX;

		if (index == NO_INDEX || index >= limit)
			index = transparent;
		if (index == NO_INDEX) {
			packer->palette = NULL;
			return false;
		}
		packer->opaque[i] = (uint8_t)index;
		packer->sparse[i] = (uint8_t)(hide ? transparent : index);
	}
	return true;
}

static void try_strategy(struct packer *packer, enum strategy strategy)
{
	struct packed *best = &packer->best;
	int table_size = packer->palette == packer->global ? 0 : packer->palette->size;
	struct lzw_source source = {
		.indices = strategy == STRATEGY_COLOR ? packer->opaque : packer->sparse,
		.alternatives = strategy == STRATEGY_TRANSPARENT ? packer->sparse : packer->opaque,
		.count = area_pixels(packer->rect),
		.code_size = packer->code_size,
		.defer_clears = true,
	};

	packer->trial.size = 0;
	lzw_encode(&source, &packer->trial);
	best->data.failed |= packer->trial.failed;
	if (packer->best_palette && packer->trial.size + 3 * (size_t)table_size >=
					    best->data.size + 3 * best->image.table.count)
		return;

	struct buffer spare = best->data;

	best->data = packer->trial;
	packer->trial = spare;
	best->transparent = packer->transparent;
	best->image = (struct fgif_image){
		.rect = packer->rect,
		.table = color_set_table(&packer->palette->set, table_size, best->rgb),
		.code_size = packer->code_size,
		.interlaced = packer->interlace,
	};
	packer->best_palette = packer->palette;
}

const struct packed *packer_pack(struct packer *packer, const struct change *change)
{
	packer->rect = change->rect;
	packer->any_unchanged = false;
	packer->best_palette = NULL;
	color_set_clear(&packer->colors);
	number_pixels(packer, change, false);
	packer->needed = packer->colors.count;
	if (packer->needed > 256)
		return NULL;
	number_pixels(packer, change, true);

	if (use_palette(packer, packer->global))
		try_strategy(packer, STRATEGY_EITHER);
	/* A table of its own can pay only with narrower codes. */
	make_local_palette(packer);
	if ((!packer->best_palette || packer->transparent == NO_INDEX ||
	     lzw_code_size((unsigned)packer->local.size - 1) < packer->code_size) &&
	    use_palette(packer, &packer->local))
		try_strategy(packer, STRATEGY_EITHER);
	if (!packer->best_palette)
		return NULL;

	if (packer->any_unchanged && (packer->palette == packer->best_palette ||
				      use_palette(packer, packer->best_palette))) {
		try_strategy(packer, STRATEGY_COLOR);
		try_strategy(packer, STRATEGY_TRANSPARENT);
	}
	return &packer->best;
}
