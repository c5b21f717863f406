/* What the settings and the calendar put on the stage. */
#include "daemon/stage/stage-private.h"

#include "daemon/base/log.h"
#include "daemon/player/schedule.h"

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
	struct lineup *lineup = scheduled_lineup(stage, seat->screen.name, now);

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

void stage_apply_power(struct stage *stage, struct seat *seat)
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
	bool has_outputs = stage_next_present(stage, NULL) != stage_stand_in(stage);
	bool ok = true;
	struct seat *seat;

	stage->scheduled_power = power;
	TAILQ_FOREACH(seat, &stage->seats, link) {
		if (seat != stage_stand_in(stage) || !has_outputs)
			ok &= schedule_seat(stage, seat, now);
		if (power_changes)
			seat->power = POWER_AS_SCHEDULED;
		stage_apply_power(stage, seat);
	}
	/* Only now, so that the first output could take over what the stand-in had opened. */
	if (has_outputs)
		seat_set_layer(stage_stand_in(stage), LAYER_SCHEDULED, NULL);
	if (!ok)
		log_error("cannot open what is to play: out of memory");
	stage_notify(stage);
	return ok;
}

bool stage_configure_screen(struct stage *stage, struct seat *seat)
{
	bool ok = screen_configure(&seat->screen, stage->config, &stage->overlay);

	if (!ok)
		log_error("%s: cannot set up drawing: out of memory", seat->screen.name);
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
			ok &= stage_configure_screen(stage, seat);
	}
	return stage_reschedule(stage) && ok;
}
