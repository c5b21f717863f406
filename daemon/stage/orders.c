/* What commands put on the stage. */
#include "daemon/stage/stage-private.h"

void stage_set_layer(struct stage *stage, struct seat *only, enum layer layer,
		     struct channel *channel)
{
	struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (!only || seat == only)
			seat_set_layer(seat, layer, channel);
	}
	stage_notify(stage);
}

void stage_interrupt(struct stage *stage, struct seat *only, struct channel *channel,
		     int64_t duration)
{
	int64_t end = clock_now() + duration;
	struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (!only || seat == only)
			seat->interruption_end = end;
	}
	stage_set_layer(stage, only, LAYER_INTERRUPTION, channel);
	stage_set_layer(stage, only, LAYER_INTRO, NULL);
}

void stage_set_power(struct stage *stage, struct seat *only, bool on)
{
	struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (!only || seat == only) {
			seat->power = on ? POWER_ON : POWER_OFF;
			stage_apply_power(stage, seat);
		}
	}
	stage_notify(stage);
}

void stage_forget_orders(struct stage *stage, struct seat *seat)
{
	for (enum layer layer = LAYER_MANUAL; layer <= LAYER_INTRO; layer++)
		stage_set_layer(stage, seat, layer, NULL);
}

void stage_rejoin(struct stage *stage)
{
	struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		const struct channel *channel = seat->layers[LAYER_SCHEDULED];

		if (channel && channel->is_fork)
			seat_set_layer(seat, LAYER_SCHEDULED, NULL);
	}
}

void stage_show_overlay(struct stage *stage)
{
	STAGE_FOREACH_PRESENT(seat, stage) {
		if (!seat->screen.view)
			continue;

		struct rect changed = view_set_overlay(seat->screen.view, &stage->overlay);
		if (!rect_empty(changed)) {
			screen_damage(&seat->screen, changed);
			seat_repaint(seat);
		}
	}
}
