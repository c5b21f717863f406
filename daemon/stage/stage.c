#include "daemon/stage/stage-private.h"

#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"

/* Connectors behind a hub get a new name each time, so old names cannot all be kept. */
#define MAX_UNPLUGGED_SEATS 16

static void handle_interruption_end(evutil_socket_t fd, short events, void *data)
{
	stage_notify(data);
}

bool stage_init(struct stage *stage, const struct stage_options *options)
{
	char *default_animation = (char *)options->default_animation;

	*stage = (struct stage){
		.overlay.progress = NO_PROGRESS,
		.listener = options->listener,
		.context = { .feeds = { options->base, options->jobs, options->follows_disk },
			     .listener = &options->listener->channels,
			     .data = options->data },
		.interruption_timer = evtimer_new(options->base, handle_interruption_end, stage),
		.scheduled_power = true,
	};
	TAILQ_INIT(&stage->seats);
	stage->context.feeds.fallbacks[FALLBACK_DEFAULT] = lineup_from_paths(&default_animation, 1);

	struct seat *seat = seat_create("", NULL);
	if (seat)
		TAILQ_INSERT_TAIL(&stage->seats, seat, link);
	return seat && stage->interruption_timer &&
	       stage->context.feeds.fallbacks[FALLBACK_DEFAULT];
}

static void remove_seat(struct stage *stage, struct seat *seat)
{
	TAILQ_REMOVE(&stage->seats, seat, link);
	seat_destroy(seat);
}

void stage_finish(struct stage *stage)
{
	for (struct seat *seat = stage_stand_in(stage), *next; seat; seat = next) {
		next = TAILQ_NEXT(seat, link);
		remove_seat(stage, seat);
	}
	for (size_t i = 0; i < FALLBACK_LEVELS; i++)
		lineup_unref(stage->context.feeds.fallbacks[i]);
	lineup_unref(stage->files);
	event_release(stage->interruption_timer);
}

struct seat *stage_next_present(const struct stage *stage, const struct seat *after)
{
	struct seat *seat = TAILQ_NEXT(after ? after : stage_stand_in(stage), link);

	while (seat && !seat->screen.output)
		seat = TAILQ_NEXT(seat, link);
	return seat || after ? seat : stage_stand_in(stage);
}

static struct seat *find_seat(const struct stage *stage, const char *name)
{
	struct seat *seat = TAILQ_NEXT(stage_stand_in(stage), link);

	while (seat && strcmp(seat->screen.name, name) != 0)
		seat = TAILQ_NEXT(seat, link);
	return seat;
}

struct seat *stage_find(const struct stage *stage, const char *name)
{
	struct seat *seat = find_seat(stage, name);

	return seat && seat->screen.output ? seat : NULL;
}

static bool holds(const struct seat *seat, const struct channel *channel)
{
	for (enum layer layer = 0; layer < LAYER_COUNT; layer++) {
		if (seat->layers[layer] == channel)
			return true;
	}
	return seat->showing == channel;
}

bool stage_is_shared(const struct stage *stage, const struct seat *seat)
{
	const struct seat *other;

	TAILQ_FOREACH(other, &stage->seats, link) {
		if (other != seat && holds(other, seat->showing))
			return true;
	}
	return false;
}

static const struct seat *first_holder(const struct stage *stage, const struct channel *channel)
{
	const struct seat *seat = stage_stand_in(stage);

	while (!holds(seat, channel))
		seat = TAILQ_NEXT(seat, link);
	return seat;
}

void stage_each_channel(const struct stage *stage,
			void (*visit)(void *data, struct channel *channel), void *data)
{
	const struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		for (enum layer layer = 0; layer < LAYER_COUNT; layer++) {
			struct channel *channel = seat->layers[layer];

			if (channel && first_holder(stage, channel) == seat)
				visit(data, channel);
		}
	}
}

struct channel *stage_open_channel(struct stage *stage, struct lineup *lineup)
{
	return channel_create(&stage->context, lineup);
}

struct channel *stage_open_once(struct stage *stage, char *path)
{
	struct lineup *lineup = lineup_from_paths(&path, 1);
	struct channel *channel = lineup ? stage_open_channel(stage, lineup) : NULL;

	if (channel)
		deck_close(&channel->deck, clock_now());
	else
		log_error("%s: out of memory", path);
	lineup_unref(lineup);
	return channel;
}

void stage_update(struct stage *stage)
{
	int64_t now = clock_now(), next_end = NEVER;
	struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		struct channel *intro = seat->layers[LAYER_INTRO];

		/* On the way out, the loop is not to flash between the intro and the outro. */
		if (intro && channel_is_over(intro) && !stage->is_closing)
			seat_set_layer(seat, LAYER_INTRO, NULL);
		if (seat->interruption_end <= now)
			seat_set_layer(seat, LAYER_INTERRUPTION, NULL);
		if (seat->layers[LAYER_INTERRUPTION])
			next_end = MIN(next_end, seat->interruption_end);
	}
	TAILQ_FOREACH(seat, &stage->seats, link)
		seat_update(seat);
	timer_set(stage->interruption_timer, next_end);
}

static void forget_old_seats(struct stage *stage)
{
	struct seat *seat, *oldest = NULL;
	size_t unplugged = 0;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (seat != stage_stand_in(stage) && !seat->screen.output && !unplugged++)
			oldest = seat;
	}
	if (unplugged > MAX_UNPLUGGED_SEATS)
		remove_seat(stage, oldest);
}

bool stage_add_output(struct stage *stage, struct output *output)
{
	const char *name = output_info(output)->name;
	struct seat *seat = find_seat(stage, name);

	if (!seat) {
		seat = seat_create(name, stage_stand_in(stage));
		if (!seat) {
			log_error("%s: cannot be used: out of memory", name);
			return false;
		}
		TAILQ_INSERT_TAIL(&stage->seats, seat, link);
	}
	seat->screen.output = output;
	seat->is_powered = true;
	forget_old_seats(stage);
	return stage_configure_screen(stage, seat) && stage_reschedule(stage);
}

void stage_remove_output(struct stage *stage, struct output *output)
{
	struct seat *seat = stage_find(stage, output_info(output)->name);

	if (!seat)
		return;
	screen_unplug(&seat->screen);
	if (seat->showing)
		channel_wake(seat->showing);
	stage_reschedule(stage);
}

bool stage_is_lit(const struct stage *stage)
{
	STAGE_FOREACH_PRESENT(seat, stage) {
		if (screen_is_lit(&seat->screen))
			return true;
	}
	return false;
}

bool stage_is_settled(const struct stage *stage, bool content)
{
	STAGE_FOREACH_PRESENT(seat, stage) {
		const struct channel *channel = seat->showing;

		if (channel && !channel_is_settled(channel))
			return false;
		if (content &&
		    (seat_is_switching(seat) || (channel && channel_is_loading(channel))))
			return false;
	}
	return true;
}
