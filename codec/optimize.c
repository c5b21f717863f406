/*
 * A frame is held back until the next picture is known, because that decides how long it lasts, how
 * it is disposed of, and whether its rectangle must grow to clear pixels that turn transparent.
 */
#include "codec/optimize.h"

#include <stdlib.h>
#include <string.h>

#include "codec/area.h"
#include "codec/census.h"
#include "codec/file.h"
#include "codec/writer.h"

#define PACKING_STARTS_AT 0.3

struct optimizer {
	const struct fgif_file *file;
	const struct fgif_edits *edits;
	struct fgif_writer *writer;
	struct fgif_decoder *decoder;
	struct packer *packer;
	struct census census;
	struct pack_palette global;

	/* The frame that is held back. Outside its rectangle the two pictures are the same. */
	uint32_t *before, *after;
	struct fgif_rect rect;
	struct fgif_control control;
	bool is_first;
};

/* One way from the held frame to the next picture. */
struct plan {
	enum fgif_disposal disposal;
	struct fgif_rect disposed; /* the held frame's rectangle */
	struct fgif_rect changed;  /* the next frame's */
	struct fgif_rect holes;    /* pixels that would have to turn transparent, and cannot */
	size_t cost;
};

static size_t row_start(const struct optimizer *optimizer, int y)
{
	return (size_t)y * (size_t)optimizer->file->info.width;
}

/* A NULL source is transparent. */
static void copy_area(const struct optimizer *optimizer, uint32_t *to, const uint32_t *from,
		      struct fgif_rect area)
{
	size_t size = (size_t)area.width * sizeof(*to);

	for (int y = area.y; y < area_bottom(area); y++) {
		size_t start = row_start(optimizer, y) + (size_t)area.x;

		if (from)
			memcpy(to + start, from + start, size);
		else
			memset(to + start, 0, size);
	}
}

/* Returns where the picture differs from the last. */
static struct fgif_rect decode(struct optimizer *optimizer, size_t index, double from, double to)
{
	const struct fgif_edits *edits = optimizer->edits;
	double fraction = (double)index / (double)optimizer->file->info.frame_count;

	if (edits->progress)
		edits->progress(edits->context, from + (to - from) * fraction);
	fgif_decoder_seek(optimizer->decoder, index, SIZE_MAX, NULL);
	return fgif_decoder_take_damage(optimizer->decoder);
}

static void take_census(struct optimizer *optimizer)
{
	const struct fgif_info *info = &optimizer->file->info;
	struct change change = { optimizer->after, fgif_decoder_canvas(optimizer->decoder),
				 info->width };

	for (size_t index = 0; index < info->frame_count; index++) {
		change.rect = decode(optimizer, index, OPTIMIZE_STARTS_AT, PACKING_STARTS_AT);
		census_add(&optimizer->census, &change);
		copy_area(optimizer, optimizer->after, change.after, change.rect);
	}
	census_make_palette(&optimizer->census, &optimizer->global);
	copy_area(optimizer, optimizer->after, NULL, file_bounds(optimizer->file));
}

static void write_screen(struct optimizer *optimizer, struct fgif_block block)
{
	const struct fgif_info *info = &optimizer->file->info;
	const struct pack_palette *global = &optimizer->global;
	int background =
		color_set_find(&global->set, info->palette.colors[block.screen.background]);
	uint8_t rgb[3 * 256];

	block.screen.width = info->width;
	block.screen.height = info->height;
	block.screen.table = color_set_table(&global->set, global->size, rgb);
	block.screen.background = (uint8_t)MAX(background, 0);
	fgif_writer_add(optimizer->writer, &block, NULL, 0);
}

static void weigh_row(const struct optimizer *optimizer, struct plan *plan, struct fgif_rect area,
		      int y)
{
	const uint32_t *next = fgif_decoder_canvas(optimizer->decoder) + row_start(optimizer, y);
	const uint32_t *base =
		plan->disposal == FGIF_DISPOSAL_PREVIOUS ? optimizer->before : optimizer->after;
	bool clears = plan->disposal == FGIF_DISPOSAL_BACKGROUND && y >= plan->disposed.y &&
		      y < area_bottom(plan->disposed);
	int left = area_right(area), right = 0, hole_left = left, hole_right = 0;
	uint32_t last_drawn = 0;

	base += row_start(optimizer, y);
	for (int x = area.x; x < area_right(area); x++) {
		bool cleared = clears && x >= plan->disposed.x && x < area_right(plan->disposed);

		if (next[x] == (cleared ? 0 : base[x]))
			continue;
		/* LZW pays for each run of a colour, hardly for its length. */
		plan->cost += next[x] != last_drawn || (x != right && next[x - 1] != last_drawn);
		last_drawn = next[x];
		left = MIN(left, x);
		right = x + 1;
		if (!next[x]) {
			hole_left = MIN(hole_left, x);
			hole_right = x + 1;
		}
	}
	plan->changed = area_union(plan->changed, area_between(left, y, right, y + 1));
	plan->holes = area_union(plan->holes, area_between(hole_left, y, hole_right, y + 1));
}

static struct plan weigh(const struct optimizer *optimizer, enum fgif_disposal disposal,
			 struct fgif_rect disposed, struct fgif_rect damage)
{
	struct plan plan = { disposal, disposed };
	struct fgif_rect area =
		disposal == FGIF_DISPOSAL_KEEP ? damage : area_union(damage, disposed);

	for (int y = area.y; y < area_bottom(area); y++)
		weigh_row(optimizer, &plan, area, y);
	if (!area_empty(plan.holes))
		plan.cost = SIZE_MAX;
	return plan;
}

static struct plan cheaper(struct plan a, struct plan b)
{
	return b.cost < a.cost ? b : a;
}

static struct plan choose_plan(const struct optimizer *optimizer, struct fgif_rect damage)
{
	struct plan plan = weigh(optimizer, FGIF_DISPOSAL_KEEP, optimizer->rect, damage);

	/* Decoders agree on these two only where they give transparency, and not on a first frame.
	 */
	if (optimizer->census.has_holes)
		plan = cheaper(plan, weigh(optimizer, FGIF_DISPOSAL_BACKGROUND,
					   area_union(optimizer->rect, plan.holes), damage));
	if (!optimizer->is_first)
		plan = cheaper(plan,
			       weigh(optimizer, FGIF_DISPOSAL_PREVIOUS, optimizer->rect, damage));
	return plan;
}

static bool write_held_frame(struct optimizer *optimizer)
{
	struct change change = { optimizer->before, optimizer->after, optimizer->file->info.width,
				 optimizer->rect };
	struct fgif_block block = { FGIF_BLOCK_CONTROL, .control = optimizer->control };
	const struct packed *packed = packer_pack(optimizer->packer, &change);

	if (!packed)
		return false;
	block.control.has_transparent = packed->transparent != NO_INDEX;
	block.control.transparent = (uint8_t)MAX(packed->transparent, 0);
	if (block.control.delay || block.control.disposal || block.control.user_input ||
	    block.control.has_transparent)
		fgif_writer_add(optimizer->writer, &block, NULL, 0);
	writer_add_encoded(optimizer->writer, &packed->image, &packed->data);
	return true;
}

static void hold_frame(struct optimizer *optimizer, struct fgif_rect changed,
		       struct fgif_rect damage, struct fgif_control control)
{
	copy_area(optimizer, optimizer->after, fgif_decoder_canvas(optimizer->decoder), damage);
	optimizer->rect = area_empty(changed) ? (struct fgif_rect){ 0, 0, 1, 1 } : changed;
	optimizer->control = control;
}

static bool merge_frame(struct fgif_control *held, struct fgif_control next)
{
	if (held->user_input || next.user_input || held->delay + next.delay > UINT16_MAX)
		return false;
	held->delay = (uint16_t)(held->delay + next.delay);
	return true;
}

static bool take_frame(struct optimizer *optimizer, size_t index)
{
	const struct fgif_file *file = optimizer->file;
	struct fgif_control original = file_frame_control(file, index);
	struct fgif_rect damage = decode(optimizer, index, PACKING_STARTS_AT, 1);
	uint16_t played = (uint16_t)(file->frames[index].public.delay_ms / 10);
	struct fgif_control control = { file->info.frame_count > 1 ? played : original.delay,
					.user_input = original.user_input };

	if (index == 0) {
		/* The whole canvas: decoders disagree on what lies around a first frame. */
		hold_frame(optimizer, file_bounds(file), file_bounds(file), control);
		return true;
	}
	if (area_empty(damage) && merge_frame(&optimizer->control, control))
		return true;

	struct plan plan = choose_plan(optimizer, damage);

	optimizer->rect = plan.disposed;
	optimizer->control.disposal = (uint8_t)plan.disposal;
	if (!write_held_frame(optimizer))
		return false;
	if (plan.disposal != FGIF_DISPOSAL_PREVIOUS)
		copy_area(optimizer, optimizer->before,
			  plan.disposal == FGIF_DISPOSAL_KEEP ? optimizer->after : NULL,
			  plan.disposed);
	hold_frame(optimizer, plan.changed, damage, control);
	optimizer->is_first = false;
	return true;
}

static bool write_blocks(struct optimizer *optimizer)
{
	struct fgif_block block = { 0 };
	size_t index = 0;

	while (fgif_file_next_block(optimizer->file, &block)) {
		/* It draws in the colours of the old palette, or not at all, as the decoder likes.
		 */
		if (block.type == FGIF_BLOCK_TEXT)
			return false;
		if (block.type == FGIF_BLOCK_SCREEN)
			write_screen(optimizer, block);
		else if (block.type != FGIF_BLOCK_IMAGE && block.type != FGIF_BLOCK_CONTROL)
			fgif_writer_copy(optimizer->writer, optimizer->file, &block);
		else if (block.type == FGIF_BLOCK_IMAGE && !take_frame(optimizer, index++))
			return false;
	}
	/* Some decoders take an unspecified disposal for the last one that was given. */
	if (!optimizer->is_first)
		optimizer->control.disposal = FGIF_DISPOSAL_KEEP;
	return write_held_frame(optimizer);
}

static enum fgif_status run(struct optimizer *optimizer)
{
	size_t pixels = area_pixels(file_bounds(optimizer->file));

	optimizer->decoder = fgif_decoder_create(optimizer->file);
	optimizer->before = calloc(pixels, sizeof(uint32_t));
	optimizer->after = calloc(pixels, sizeof(uint32_t));
	if (!optimizer->decoder || !optimizer->before || !optimizer->after)
		return FGIF_NO_MEMORY;
	take_census(optimizer);
	optimizer->packer = packer_create(pixels, &optimizer->global, optimizer->edits->interlace,
					  optimizer->census.has_holes);
	if (!optimizer->packer)
		return FGIF_NO_MEMORY;
	return write_blocks(optimizer) ? FGIF_OK : FGIF_INVALID;
}

enum fgif_status optimize(const struct fgif_file *file, const struct fgif_edits *edits,
			  struct fgif_writer *writer)
{
	/* Without a global palette, GIF89a's colours depend on the stream before. */
	if (!file->info.frame_count ||
	    (file->rendering == FGIF_RENDERING_SPEC && !file->info.palette.count))
		return FGIF_INVALID;

	struct optimizer *optimizer = calloc(1, sizeof(*optimizer));
	if (!optimizer)
		return FGIF_NO_MEMORY;
	optimizer->file = file;
	optimizer->edits = edits;
	optimizer->writer = writer;
	optimizer->is_first = true;

	enum fgif_status status = run(optimizer);

	packer_destroy(optimizer->packer);
	free(optimizer->after);
	free(optimizer->before);
	fgif_decoder_destroy(optimizer->decoder);
	free(optimizer);
	return status;
}
