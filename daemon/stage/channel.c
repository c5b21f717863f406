#include "daemon/stage/channel.h"

#include <stdlib.h>

#include "daemon/base/timer.h"
#include "daemon/stage/pipeline.h"

static void handle_timer(evutil_socket_t fd, short events, void *data)
{
	struct channel *channel = data;

	timer_set(channel->timer, pipeline_run(channel, clock_now(), true));
}

/* No new flip starts here: one that ends at once would keep the loop from its sockets. */
void channel_end_flip(struct channel *channel)
{
	timer_set(channel->timer, pipeline_run(channel, clock_now(), false));
}

void channel_wake(struct channel *channel)
{
	timer_set(channel->timer, 0);
}

void channel_replan(struct channel *channel)
{
	struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link)
		screen->flip_is_awaited = screen->is_flipping;
	pipeline_drop_cue(channel);
	channel_wake(channel);
}

void channel_repaint(struct channel *channel)
{
	channel->deck.must_repaint = true;
	channel_replan(channel);
}

static void handle_feed_changed(void *data)
{
	struct channel *channel = data;

	/* This may come from inside deck_commit(), whose cue is dropped in any case. */
	pipeline_drop_cue(channel);
	channel_wake(channel);
	channel_notify(channel);
}

static void handle_feed_skipped(void *data, const char *path, const char *cause)
{
	struct channel *channel = data;

	channel->context->listener->item_skipped(channel->context->data, channel, path, cause);
}

static struct pace pace_of(const struct channel *channel)
{
	const struct channel_context *context = channel->context;

	return (struct pace){ channel->own_speed > 0 ? channel->own_speed : context->feeds.speed,
			      context->loop };
}

struct channel *channel_create(struct channel_context *context, struct lineup *lineup)
{
	static const struct feed_listener listener = { handle_feed_changed, handle_feed_skipped };
	struct channel *channel = channel_ref(calloc(1, sizeof(*channel)));
	if (!channel)
		return NULL;

	TAILQ_INIT(&channel->screens);
	channel->context = context;
	channel->lineup = lineup_ref(lineup);
	channel->timer = evtimer_new(context->feeds.base, handle_timer, channel);
	if (lineup)
		channel->feed = feed_create(&context->feeds, lineup, &listener, channel);
	if (!channel->timer || (lineup && !channel->feed)) {
		channel_unref(channel);
		return NULL;
	}

	struct pace pace = pace_of(channel);
	deck_init(&channel->deck, channel->feed, &pace, clock_now());
	channel_wake(channel);
	return channel;
}

struct channel *channel_fork(const struct channel *original)
{
	const struct playback *playing = &original->deck.playing;
	struct reel *reel = reel_create(playing->item.reel->clip);
	struct channel *fork = reel ? channel_create(original->context, original->lineup) : NULL;

	if (!fork) {
		reel_unref(reel);
		return NULL;
	}
	fork->is_fork = true;
	fork->own_speed = original->own_speed;
	fork->deck = original->deck;
	fork->deck.feed = fork->feed;
	fork->deck.playing.item.reel = reel;
	fork->deck.playing.outgoing = NULL;
	feed_resume_from(fork->feed, original->feed, &fork->deck.playing.item);
	return fork;
}

struct channel *channel_ref(struct channel *channel)
{
	if (channel)
		channel->references++;
	return channel;
}

void channel_unref(struct channel *channel)
{
	if (!channel || --channel->references)
		return;
	pipeline_drop_cue(channel);
	reel_unref(channel->staged_reel);
	deck_finish(&channel->deck);
	feed_destroy(channel->feed);
	lineup_unref(channel->lineup);
	event_release(channel->timer);
	free(channel);
}

void channel_attach(struct channel *channel, struct screen *screen)
{
	TAILQ_INSERT_TAIL(&channel->screens, screen, link);
	screen->missed = false;
	screen_damage_all(screen);
	channel_repaint(channel);
}

void channel_detach(struct channel *channel, struct screen *screen)
{
	pipeline_announce_end(channel, screen);
	TAILQ_REMOVE(&channel->screens, screen, link);
	channel_wake(channel);
}

void channel_reconfigure(struct channel *channel)
{
	struct pace pace = pace_of(channel);

	deck_set_pace(&channel->deck, &pace, clock_now());
	if (channel->feed)
		feed_reconfigure(channel->feed);
	channel_replan(channel);
}

bool channel_is_ready(const struct channel *channel)
{
	return !channel->feed || channel->deck.playing.item.reel || feed_is_dry(channel->feed);
}

bool channel_is_over(const struct channel *channel)
{
	if (!channel->deck.playing.item.reel)
		return channel_is_ready(channel);
	return deck_end(&channel->deck) <= clock_now();
}

bool channel_is_settled(const struct channel *channel)
{
	const struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (!screen_is_settled(screen))
			return false;
	}
	return !deck_has_orders(&channel->deck);
}

bool channel_is_loading(const struct channel *channel)
{
	const struct item *item = &channel->deck.playing.item;
	bool can_be_cut = !item->reel || item->is_alone || item->is_fallback || item->is_synced;

	return channel->feed && can_be_cut && feed_is_searching(channel->feed);
}
