#include "daemon/render/panel.h"

#include <stdlib.h>

#include "daemon/render/paragraph.h"

#define SMALLEST_LEGIBLE_SIZE 12
#define LEAST_CONTRAST 64 /* of 255 */
#define FIELD_EMS 14
#define FIELD_ALPHA 0x30000000u
#define RESCUE_TEXT_COLOR 0xffffffffu
#define RESCUE_PANEL_COLOR 0xe0000000u

struct panel {
	struct overlay_config config;
	int screen_width, screen_height;
	int margin;
	int em;
	int padding;                 /* around the contents and between them; twice at the sides */
	int most_width, most_height; /* of the contents */
	struct typeface typeface;    /* for the paint that is under way */
};

struct layout {
	struct paragraph message, prompt, answer;
	/* Upright on the screen. What is absent has no height. */
	struct rect message_box, prompt_box, field, bar, whole;
};

static int clamp(int value, int lowest, int highest)
{
	return MAX(lowest, MIN(value, highest));
}

/* Whatever the settings ask for, a prompt and its field must fit on the screen. */
static void choose_sizes(struct panel *panel)
{
	int width = panel->screen_width, height = panel->screen_height;
	int em = MAX(length_in_pixels(panel->config.font_size, height), SMALLEST_LEGIBLE_SIZE);

	panel->margin = MAX(length_in_pixels(panel->config.margin, height), 0);
	panel->em = clamp(em, 1, MIN(width / 8, height / 5));
	panel->padding = panel->em * 2 / 5;
	panel->most_width = width - 2 * MIN(panel->margin, width / 12) - 4 * panel->padding;
	panel->most_height = height - 2 * MIN(panel->margin, height / 12) - 2 * panel->padding;
}

struct panel *panel_create(const struct overlay_config *config,
			   const struct orientation *orientation)
{
	struct panel *panel = calloc(1, sizeof(*panel));

	if (!panel)
		return NULL;
	panel->config = *config;
	panel->config.font = NULL; /* the string is not ours */
	panel->screen_width = orientation->width;
	panel->screen_height = orientation->height;
	choose_sizes(panel);
	return panel;
}

void panel_destroy(struct panel *panel)
{
	free(panel);
}

static int bullet_size(const struct panel *panel)
{
	return MAX(panel->em / 5, 1) * 2;
}

static int bullet_pitch(const struct panel *panel)
{
	return bullet_size(panel) * 8 / 5;
}

static struct rect size_bar(const struct panel *panel)
{
	int width = length_in_pixels(panel->config.bar_width, panel->screen_width);
	int height = length_in_pixels(panel->config.bar_height, panel->screen_height);

	return (struct rect){ .width = clamp(width, 1, panel->screen_width - 4 * panel->padding),
			      .height = clamp(height, 2, panel->most_height) };
}

/* The field grows with what is typed, as far as there is room. */
static struct rect size_field(const struct panel *panel, const struct overlay *overlay,
			      struct paragraph *answer)
{
	int room = panel->most_width - 2 * panel->padding;
	int bullets = (int)MIN(overlay->bullets, (size_t)panel->screen_width);

	paragraph_wrap(answer, &panel->typeface, overlay->answer, room, 0);

	int typed = MAX(answer->width, bullets * bullet_pitch(panel));

	return (struct rect){
		.width = MIN(MAX(typed, FIELD_EMS * panel->em), room) + 2 * panel->padding,
		.height = panel->typeface.line_height + panel->padding,
	};
}

static struct rect size_text(const struct panel *panel, const char *text, int height,
			     struct paragraph *paragraph)
{
	paragraph_wrap(paragraph, &panel->typeface, text, panel->most_width, height);
	return (struct rect){ .width = paragraph->width, .height = paragraph->height };
}

/* If height is short, the prompt has priority. */
static void size_parts(const struct panel *panel, const struct overlay *overlay,
		       struct layout *layout)
{
	int room = panel->most_height;

	if (overlay->prompt) {
		layout->field = size_field(panel, overlay, &layout->answer);
		room -= layout->field.height + panel->padding;
		layout->prompt_box = size_text(panel, overlay->prompt, room, &layout->prompt);
		room -= layout->prompt_box.height + panel->padding;
	}
	if (overlay->progress >= 0 && (!overlay->prompt || size_bar(panel).height <= room)) {
		layout->bar = size_bar(panel);
		room -= layout->bar.height + panel->padding;
	}
	if (!overlay->prompt || panel->typeface.line_height <= room)
		layout->message_box = size_text(panel, overlay->message, room, &layout->message);
}

/* Shrink the margin to keep the panel on the screen. */
static int place_on_axis(int alignment, int margin, int length, int screen_length)
{
	int room = screen_length - length;

	return clamp(aligned_start(alignment, room) - alignment * margin, 0, room);
}

static void place_parts(const struct panel *panel, struct layout *layout)
{
	struct rect *parts[] = { &layout->message_box, &layout->prompt_box, &layout->field,
				 &layout->bar };
	struct alignment align = panel->config.align;
	struct rect *whole = &layout->whole;
	int width = 0, y = panel->padding;

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		parts[i]->y = y;
		y += parts[i]->height ? parts[i]->height + panel->padding : 0;
		width = MAX(width, parts[i]->width);
	}
	if (width == 0)
		return;

	*whole = (struct rect){ .width = width + 4 * panel->padding, .height = y };
	whole->x = place_on_axis(align.x, panel->margin, whole->width, panel->screen_width);
	whole->y = place_on_axis(align.y, panel->margin, whole->height, panel->screen_height);
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		parts[i]->x = whole->x + 2 * panel->padding +
			      aligned_start(align.x, width - parts[i]->width);
		parts[i]->y += whole->y;
	}
}

static int brightness(uint32_t color)
{
	return (int)(3 * (color >> 16 & 0xff) + 6 * (color >> 8 & 0xff) + (color & 0xff)) / 10;
}

static bool is_legible(uint32_t text, uint32_t panel)
{
	return abs(brightness(text) - brightness(panel)) * (int)(text >> 24) / 255 >=
	       LEAST_CONTRAST;
}

/* Bullets are drawn as shapes, which no font can lack. */
static void paint_field(const struct panel *panel, const struct layout *layout, size_t bullets,
			uint32_t color, struct sheet *sheet)
{
	struct rect field = layout->field;
	struct rect inside = { field.x + panel->padding, field.y + panel->padding / 2,
			       field.width - 2 * panel->padding, panel->typeface.line_height };
	int size = bullet_size(panel), pitch = bullet_pitch(panel);
	int count = (int)MIN(bullets, (size_t)MAX(inside.width / pitch, 1));
	int left = inside.x +
		   aligned_start(panel->config.align.x, inside.width - (count - 1) * pitch - size);

	sheet_paint_box(sheet, field, panel->padding / 2, (color & 0xffffff) | FIELD_ALPHA);
	if (layout->answer.line_count) {
		paragraph_paint(&layout->answer, &panel->typeface, sheet, inside,
				panel->config.align.x, color);
		return;
	}
	for (int i = 0; i < count; i++) {
		struct rect bullet = { left + i * pitch, field.y + (field.height - size) / 2, size,
				       size };

		sheet_paint_box(sheet, bullet, size, color);
	}
}

static void paint_bar(const struct panel *panel, struct rect bar, double progress,
		      struct sheet *sheet)
{
	int radius = MIN(bar.height / 2, panel->padding);

	sheet_paint_box(sheet, bar, radius, panel->config.bar_background);
	bar.width = round_extent(bar.width * MIN(progress, 100) / 100);
	sheet_paint_box(sheet, bar, radius, panel->config.bar_color);
}

void panel_paint(struct panel *panel, const struct overlay *overlay, struct sheet *sheet)
{
	const struct overlay_config *config = &panel->config;
	bool rescue = overlay->prompt && !is_legible(config->text_color, config->panel_color);
	uint32_t ink = rescue ? RESCUE_TEXT_COLOR : config->text_color;
	struct layout layout = { 0 };

	panel->typeface = typeface_of(overlay->font, panel->em);
	size_parts(panel, overlay, &layout);
	place_parts(panel, &layout);

	sheet_reset(sheet, layout.whole);
	sheet_paint_box(sheet, layout.whole, panel->padding,
			rescue ? RESCUE_PANEL_COLOR : config->panel_color);
	paragraph_paint(&layout.message, &panel->typeface, sheet, layout.message_box,
			config->align.x, ink);
	paragraph_paint(&layout.prompt, &panel->typeface, sheet, layout.prompt_box, config->align.x,
			ink);
	if (overlay->prompt)
		paint_field(panel, &layout, overlay->bullets, ink, sheet);
	paint_bar(panel, layout.bar, overlay->progress, sheet);
}
