/* What has been drawn on one output, and what it is still owed. Outlives the output itself. */
#ifndef FLIPBOOK_STAGE_SCREEN_H
#define FLIPBOOK_STAGE_SCREEN_H

#include <sys/queue.h>

#include "daemon/display/display.h"
#include "daemon/player/lateness.h"
#include "daemon/render/view.h"

struct screen {
	TAILQ_ENTRY(screen) link; /* among its channel's */
	char name[sizeof(((struct output_info *)0)->name)];
	struct output *output; /* NULL while it is unplugged */
	struct view *view;

	struct rect stale[OUTPUT_BUFFERS]; /* changed since each buffer was drawn */
	struct rect unshown;               /* changed since the last present */
	bool is_flipping;
	bool missed;      /* it was flipping when the present picture came */
	bool owes_answer; /* a command is answered when the next present has landed */
	bool flip_is_awaited;

	int64_t item_since; /* when the present item came up; 0 while none can be seen */
	uint64_t shown, dropped;
	struct lateness lateness;
};

/* Makes the view for its output and these settings. On failure the old one stays. */
bool screen_configure(struct screen *screen, const struct config *config,
		      const struct overlay *overlay);
void screen_unplug(struct screen *screen);

bool screen_is_lit(const struct screen *screen);

/* Whether all that commands have changed can be seen, or nothing can. */
bool screen_is_settled(const struct screen *screen);

void screen_damage(struct screen *screen, struct rect area);
void screen_damage_all(struct screen *screen);

/* Brings the back buffer up to date, if it is free and there is anything to show. */
void screen_draw(struct screen *screen, const struct scene *scene);

/* Draws what is left and flips, unless nothing has changed. Sets `missed` if it cannot. */
void screen_present(struct screen *screen, const struct scene *scene);

/* Call it before the present of a frame that has not been here yet. */
void screen_count_frame(struct screen *screen, int64_t passed_over);

/* The flip in flight has landed, or will never be heard of. */
void screen_end_flip(struct screen *screen);

#endif
