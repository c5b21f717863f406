/* What one output, known by its name, has been told to show. It is kept while the cable is out. */
#ifndef FLIPBOOK_STAGE_SEAT_H
#define FLIPBOOK_STAGE_SEAT_H

#include "daemon/stage/channel.h"

/* The highest layer that is filled shows. Time stands still for those below it. */
enum layer {
	LAYER_SCHEDULED,
	LAYER_MANUAL,
	LAYER_STOP,
	LAYER_INTERRUPTION,
	LAYER_INTRO,
	LAYER_OUTRO,
	LAYER_COUNT,
};

enum power {
	POWER_AS_SCHEDULED,
	POWER_ON,
	POWER_OFF
};

struct seat {
	TAILQ_ENTRY(seat) link;
	struct screen screen;
	struct channel *layers[LAYER_COUNT];
	/* The highest layer's channel; until that is ready, what showed before. May be NULL. */
	struct channel *showing;
	int64_t interruption_end;
	enum power power;
	bool is_powered;
};

/* Starts with the orders of `model`, if there is one. */
struct seat *seat_create(const char *name, const struct seat *model);
void seat_destroy(struct seat *seat);

/* Takes a reference. NULL empties the layer. */
void seat_set_layer(struct seat *seat, enum layer layer, struct channel *channel);

/* Moves the screen to the highest layer, if that is ready. */
void seat_update(struct seat *seat);
bool seat_is_switching(const struct seat *seat);

/* Gives the seat a fork of the channel that it shows. */
bool seat_fork(struct seat *seat);

void seat_repaint(struct seat *seat);

/* Both buffers and any flip in flight are lost. */
void seat_reset(struct seat *seat);

void seat_apply_power(struct seat *seat, bool scheduled_on);

#endif
