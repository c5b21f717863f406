#include "daemon/stage/stage.h"

#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/player/schedule.h"

/* Connectors behind a hub get a new name each time, so old names cannot all be kept. */
#define MAX_UNPLUGGED_SEATS 16

enum {
	FALLBACK_ANIMATION,
	FALLBACK_DEFAULT
};

static struct seat *stand_in(const struct stage *stage)
{
	return TAILQ_FIRST(&stage->seats);
}

static void notify(const struct stage *stage)
{
	stage->listener->channels.changed(stage->context.data);
}

static void handle_interruption_end(evutil_socket_t fd, short events, void *data)
{
	notify(data);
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
	for (struct seat *seat = stand_in(stage), *next; seat; seat = next) {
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
	struct seat *seat = TAILQ_NEXT(after ? after : stand_in(stage), link);

	while (seat && !seat->screen.output)
		seat = TAILQ_NEXT(seat, link);
	return seat || after ? seat : stand_in(stage);
}

static struct seat *find_seat(const struct stage *stage, const char *name)
{
	struct seat *seat = TAILQ_NEXT(stand_in(stage), link);

	while (seat && strcmp(seat->name, name) != 0)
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
	const struct seat *seat = stand_in(stage);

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

static struct lineup *scheduled_lineup(const struct stage *stage, const char *output, time_t now)
{
	const struct playlist_config *playlist = schedule_playlist(stage->config, output, now);

	if (stage->files)
		return lineup_ref(stage->files);
	if (playlist)
		return lineup_from_playlist(playlist);
	return lineup_ref(stage->context.feeds.fallbacks[FALLBACK_ANIMATION]);
}

/* A reference to the channel that other seats share for this lineup, or to a new one. */
static struct channel *scheduled_channel(struct stage *stage, struct lineup *lineup)
{
	const struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		struct channel *channel = seat->layers[LAYER_SCHEDULED];

		if (channel && !channel->is_fork && lineup_equals(channel->lineup, lineup))
			return channel_ref(channel);
	}

	struct channel *channel = stage_open_channel(stage, lineup);
	if (channel)
		feed_allow_fallback(channel->feed);
	return channel;
}

static bool schedule_seat(struct stage *stage, struct seat *seat, time_t now)
{
	struct channel *channel = seat->layers[LAYER_SCHEDULED];
	struct lineup *lineup = scheduled_lineup(stage, seat->name, now);

	if (!lineup)
		return false;
	if (!channel || !lineup_equals(channel->lineup, lineup)) {
		channel = scheduled_channel(stage, lineup);
		if (channel)
			seat_set_layer(seat, LAYER_SCHEDULED, channel);
		channel_unref(channel);
	}
	lineup_unref(lineup);
	return channel;
}

static void apply_power(struct stage *stage, struct seat *seat)
{
	bool was_powered = seat->is_powered;

	seat_apply_power(seat, stage->scheduled_power);
	if (seat->screen.output && seat->is_powered != was_powered)
		stage->listener->power_changed(stage->context.data, seat);
}

bool stage_reschedule(struct stage *stage)
{
	time_t now = (time_t)(clock_read(CLOCK_REALTIME) / SECOND);
	bool power = schedule_holds(&stage->config->power_on, now);
	bool power_changes = power != stage->scheduled_power;
	bool has_outputs = stage_next_present(stage, NULL) != stand_in(stage);
	bool ok = true;
	struct seat *seat;

	stage->scheduled_power = power;
	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (seat != stand_in(stage) || !has_outputs)
			ok &= schedule_seat(stage, seat, now);
		if (power_changes)
			seat->power = POWER_AS_SCHEDULED;
		apply_power(stage, seat);
	}
	/* Only now, so that the first output could take over what the stand-in had opened. */
	if (has_outputs)
		seat_set_layer(stand_in(stage), LAYER_SCHEDULED, NULL);
	if (!ok)
		log_error("cannot open what is to play: out of memory");
	notify(stage);
	return ok;
}

static bool configure_screen(struct stage *stage, struct seat *seat)
{
	bool ok = screen_configure(&seat->screen, stage->config, &stage->overlay);

	if (!ok)
		log_error("%s: cannot set up drawing: out of memory", seat->name);
	seat_repaint(seat);
	return ok;
}

static void reconfigure_channel(void *data, struct channel *channel)
{
	channel_reconfigure(channel);
}

bool stage_configure(struct stage *stage, const struct config *config)
{
	const struct animation_config *animation = &config->animation;
	struct feed_context *feeds = &stage->context.feeds;
	bool shuts_down = stage->is_shutdown && animation->shutdown;
	struct lineup *file =
		lineup_from_paths(shuts_down ? &animation->shutdown : &animation->file, 1);
	bool ok = file;
	struct seat *seat;

	stage->config = config;
	stage->context.loop = animation->loop;
	feeds->rendering = animation->rendering;
	feeds->speed = animation->speed;
	if (file) {
		lineup_unref(feeds->fallbacks[FALLBACK_ANIMATION]);
		feeds->fallbacks[FALLBACK_ANIMATION] = file;
	}

	stage_each_channel(stage, reconfigure_channel, NULL);
	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (seat->screen.output)
			ok &= configure_screen(stage, seat);
	}
	return stage_reschedule(stage) && ok;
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
		if (seat != stand_in(stage) && !seat->screen.output && !unplugged++)
			oldest = seat;
	}
	if (unplugged > MAX_UNPLUGGED_SEATS)
		remove_seat(stage, oldest);
}

void stage_add_output(struct stage *stage, struct output *output)
{
	const char *name = output_info(output)->name;
	struct seat *seat = find_seat(stage, name);

	if (!seat) {
		seat = seat_create(name, stand_in(stage));
		if (!seat) {
			log_error("%s: cannot be used: out of memory", name);
			return;
		}
		TAILQ_INSERT_TAIL(&stage->seats, seat, link);
	}
	seat->screen.output = output;
	seat->is_powered = true;
	configure_screen(stage, seat);
	stage_reschedule(stage);
	forget_old_seats(stage);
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

void stage_set_layer(struct stage *stage, struct seat *only, enum layer layer,
		     struct channel *channel)
{
	struct seat *seat;

	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (!only || seat == only)
			seat_set_layer(seat, layer, channel);
	}
	notify(stage);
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
			apply_power(stage, seat);
		}
	}
	notify(stage);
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
