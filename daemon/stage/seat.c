#include "daemon/stage/seat.h"

#include <stdlib.h>

struct seat *seat_create(const char *name, const struct seat *model)
{
	struct seat *seat = calloc(1, sizeof(*seat));
	if (!seat)
		return NULL;

	snprintf(seat->screen.name, sizeof(seat->screen.name), "%s", name);
	seat->is_powered = true;
	if (!model)
		return seat;

	for (enum layer layer = LAYER_MANUAL; layer < LAYER_COUNT; layer++)
		seat->layers[layer] = channel_ref(model->layers[layer]);
	seat->interruption_end = model->interruption_end;
	seat->power = model->power;
	return seat;
}

static void show(struct seat *seat, struct channel *channel)
{
	if (seat->showing)
		channel_detach(seat->showing, &seat->screen);
	channel_unref(seat->showing);
	seat->showing = channel_ref(channel);
	if (channel)
		channel_attach(channel, &seat->screen);
}

void seat_destroy(struct seat *seat)
{
	if (!seat)
		return;
	show(seat, NULL);
	for (enum layer layer = 0; layer < LAYER_COUNT; layer++)
		channel_unref(seat->layers[layer]);
	screen_unplug(&seat->screen);
	free(seat);
}

void seat_set_layer(struct seat *seat, enum layer layer, struct channel *channel)
{
	channel_ref(channel);
	channel_unref(seat->layers[layer]);
	seat->layers[layer] = channel;
}

static struct channel *highest_layer(const struct seat *seat)
{
	for (enum layer layer = LAYER_COUNT; layer-- > 0;) {
		if (seat->layers[layer])
			return seat->layers[layer];
	}
	return NULL;
}

bool seat_is_switching(const struct seat *seat)
{
	return highest_layer(seat) != seat->showing;
}

void seat_update(struct seat *seat)
{
	struct channel *wanted = highest_layer(seat);

	if (wanted != seat->showing && (!wanted || channel_is_ready(wanted)))
		show(seat, wanted);
}

bool seat_fork(struct seat *seat)
{
	struct channel *fork = channel_fork(seat->showing);
	if (!fork)
		return false;

	for (enum layer layer = 0; layer < LAYER_COUNT; layer++) {
		if (seat->layers[layer] == seat->showing)
			seat_set_layer(seat, layer, fork);
	}

	/* To those who watch, the item neither ends nor starts. */
	int64_t item_since = seat->screen.item_since;
	seat->screen.item_since = 0;
	show(seat, fork);
	seat->screen.item_since = item_since;
	channel_unref(fork);
	return true;
}

void seat_repaint(struct seat *seat)
{
	if (seat->showing)
		channel_repaint(seat->showing);
}

void seat_reset(struct seat *seat)
{
	screen_end_flip(&seat->screen);
	screen_damage_all(&seat->screen);
	seat_repaint(seat);
}

void seat_apply_power(struct seat *seat, bool scheduled_on)
{
	bool on = seat->power == POWER_AS_SCHEDULED ? scheduled_on : seat->power == POWER_ON;

	if (on == seat->is_powered)
		return;
	seat->is_powered = on;
	if (seat->screen.output) {
		output_set_power(seat->screen.output, on);
		seat_reset(seat);
	}
}
