/* The overlay's layout: from top to bottom the message, the prompt, its field and the bar. */
#ifndef FLIPBOOK_RENDER_PANEL_H
#define FLIPBOOK_RENDER_PANEL_H

#include "daemon/render/sheet.h"
#include "daemon/render/view.h"

struct panel;

struct panel *panel_create(const struct overlay_config *config,
			   const struct orientation *orientation);
void panel_destroy(struct panel *panel);

/* Paints the sheet afresh. */
void panel_paint(struct panel *panel, const struct overlay *overlay, struct sheet *sheet);

#endif
