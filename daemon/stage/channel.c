#include "daemon/stage/channel.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"

/* Pixels to decode before the loop gets its turn: a few milliseconds on a slow board. */
#define DECODE_BUDGET ((size_t)1 << 20)
/* A machine that cannot catch up in this time plays the file slower, and not as a slide show. */
#define CATCH_UP_LIMIT (500 * MILLISECOND)

static void notify(const struct channel *channel)
{
	channel->context->listener->changed(channel->context->data);
}

static struct picture picture_of(const struct reel *reel)
{
	if (!reel)
		return (struct picture){ 0 };

	const struct fgif_info *info = reel->clip->info;
	return (struct picture){ fgif_decoder_canvas(reel->decoder), info->width, info->height,
				 info->pixel_aspect };
}

static struct scene scene_of(const struct playback *playback)
{
	return (struct scene){ picture_of(playback->item.reel), picture_of(playback->outgoing),
			       (int)(playback_fade_left(playback) * FADE_STEPS) };
}

static bool is_free(const struct screen *screen)
{
	return screen_is_lit(screen) && !screen->is_flipping;
}

static bool is_behind(const struct screen *screen)
{
	return screen_is_lit(screen) && screen->missed;
}

static bool is_unsettled(const struct screen *screen)
{
	return !screen_is_settled(screen);
}

static bool any_screen(const struct channel *channel, bool (*test)(const struct screen *))
{
	const struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (test(screen))
			return true;
	}
	return false;
}

static void drop_cue(struct channel *channel)
{
	playback_finish(&channel->cue.playback);
	channel->phase = PHASE_NONE;
}

static void announce_start(struct channel *channel, struct screen *screen, int64_t now)
{
	if (screen->item_since || !channel->deck.playing.item.reel)
		return;
	screen->item_since = now;
	channel->context->listener->item_started(channel->context->data, channel, screen);
}

static void announce_end(struct channel *channel, struct screen *screen)
{
	if (screen->item_since)
		channel->context->listener->item_ended(channel->context->data, channel, screen);
	screen->item_since = 0;
}

/* Turns what decoding changed on the canvas into damage on each screen. */
static void spread_damage(struct channel *channel)
{
	const struct playback *playback = &channel->cue.playback;
	struct reel *reel = playback->item.reel;
	struct picture picture = picture_of(reel);
	bool everything =
		reel != channel->staged_reel || channel->staged_fade || playback->outgoing;
	struct fgif_rect changed =
		reel ? fgif_decoder_take_damage(reel->decoder) : (struct fgif_rect){ 0 };
	struct rect damage = { changed.x, changed.y, changed.width, changed.height };
	struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (everything)
			screen_damage_all(screen);
		else if (screen->view && !rect_empty(damage))
			screen_damage(screen, view_map_damage(screen->view, &picture, damage));
	}
	reel_ref(reel);
	reel_unref(channel->staged_reel);
	channel->staged_reel = reel;
	channel->staged_fade = playback->outgoing;
}

/* True when the cue's picture is on the canvas. */
static bool decode_slice(struct channel *channel, int64_t now)
{
	struct cue *cue = &channel->cue;
	const struct reel *reel = cue->playback.item.reel;
	struct fgif_error error;

	if (!reel)
		return true;
	if (cue->kind == CUE_FRAME && cue->dropped &&
	    now - channel->decoding_since > CATCH_UP_LIMIT)
		cue_slip(cue, fgif_decoder_position(reel->decoder));

	enum fgif_status status = fgif_decoder_seek(reel->decoder, playback_frame(&cue->playback),
						    DECODE_BUDGET, &error);
	if (status != FGIF_OK && status != FGIF_AGAIN)
		log_error("%s: %s", reel->clip->name, error.text);
	return status != FGIF_AGAIN;
}

/* A wall that falls back in step goes on with the same item. */
static bool starts_another_item(const struct channel *channel)
{
	const struct item *item = &channel->cue.playback.item, *old = &channel->deck.playing.item;

	return channel->cue.kind == CUE_ITEM &&
	       !(item->is_synced && item->reel == old->reel && item->wall_start == old->wall_start);
}

static void present_cue(struct channel *channel, struct screen *screen, bool was_ordered)
{
	const struct cue *cue = &channel->cue;
	bool is_new_frame =
		cue->playback.item.reel && (cue->kind == CUE_ITEM || !screen->item_since ||
					    cue->playback.step != channel->deck.playing.step);
	struct scene scene = scene_of(&cue->playback);

	if (is_new_frame)
		screen_count_frame(screen, cue->dropped);
	screen->owes_answer |= was_ordered;
	screen_present(screen, &scene);
	if (is_new_frame && !was_ordered)
		lateness_record(&screen->lateness, clock_now() - cue->due);
	if (starts_another_item(channel))
		announce_end(channel, screen);
}

static void commit_cue(struct channel *channel, int64_t now)
{
	bool was_ordered = deck_has_orders(&channel->deck);
	struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (screen_is_lit(screen))
			present_cue(channel, screen, was_ordered);
	}
	deck_commit(&channel->deck, &channel->cue, now);
	drop_cue(channel);
	channel->canvas_is_playing = true;
	channel->committed_at = now;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (screen_is_lit(screen)) {
			deck_set_seen(&channel->deck, true, now);
			announce_start(channel, screen, now);
		}
	}
	if (was_ordered)
		notify(channel);
}

static void serve_late_screens(struct channel *channel)
{
	struct scene scene = scene_of(&channel->deck.playing);
	struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (screen->missed && !screen->is_flipping) {
			screen_present(screen, &scene);
			notify(channel);
		}
	}
}

static bool plan_cue(struct channel *channel, int64_t now)
{
	struct deck *deck = &channel->deck;

	deck_look_ahead(deck);
	if (deck_plan(deck, now, &channel->cue))
		return true;

	/* No further picture will carry a late screen along, so it needs this one again. */
	deck->must_repaint = !channel->canvas_is_playing && any_screen(channel, is_behind);
	return deck->must_repaint && deck_plan(deck, now, &channel->cue);
}

/* Takes the cue as far as it can go now. Returns when to come back. */
static int64_t advance_cue(struct channel *channel, int64_t now)
{
	const struct cue *cue = &channel->cue;
	struct screen *screen;

	if (channel->phase == PHASE_PLANNED) {
		/* A slow screen may keep the canvas for half the time; the rest is the others'. */
		int64_t patience = channel->committed_at + (cue->due - channel->committed_at) / 2;

		if (channel->canvas_is_playing && any_screen(channel, is_behind) && now < patience)
			return patience;
		channel->canvas_is_playing = false;
		channel->decoding_since = now;
		channel->phase = PHASE_DECODING;
	}
	if (channel->phase == PHASE_DECODING) {
		if (!decode_slice(channel, now))
			return now;
		spread_damage(channel);
		channel->phase = PHASE_READY;
	}

	struct scene scene = scene_of(&cue->playback);
	TAILQ_FOREACH(screen, &channel->screens, link)
		screen_draw(screen, &scene);

	now = clock_now();
	bool is_blocked = any_screen(channel, screen_is_lit) && !any_screen(channel, is_free);
	if (is_blocked || now < cue->due) {
		channel->phase = PHASE_WAITING;
		return is_blocked ? NEVER : cue->due;
	}
	commit_cue(channel, now);
	return now;
}

static void mind_dark_screens(struct channel *channel, int64_t now)
{
	struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (!screen_is_lit(screen))
			announce_end(channel, screen);
	}
	if (channel->deck.is_seen && !any_screen(channel, screen_is_lit)) {
		deck_set_seen(&channel->deck, false, now);
		drop_cue(channel);
	}
}

static int64_t run(struct channel *channel, int64_t now)
{
	mind_dark_screens(channel, now);
	if (channel->canvas_is_playing)
		serve_late_screens(channel);

	/* A cue that has just been decoded is shown however late, or a slow machine shows none. */
	if (channel->phase == PHASE_WAITING && cue_is_overtaken(&channel->cue, now))
		drop_cue(channel);
	if (channel->phase == PHASE_NONE) {
		if (!plan_cue(channel, now)) {
			int64_t end = deck_end(&channel->deck);

			notify(channel);
			return end > now ? end : NEVER;
		}
		channel->phase = PHASE_PLANNED;
	}
	return advance_cue(channel, now);
}

static void handle_timer(evutil_socket_t fd, short events, void *data)
{
	struct channel *channel = data;

	timer_set(channel->timer, run(channel, clock_now()));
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
	drop_cue(channel);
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
	drop_cue(channel);
	channel_wake(channel);
	notify(channel);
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
	drop_cue(channel);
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
	announce_end(channel, screen);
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
	return !deck_has_orders(&channel->deck) && !any_screen(channel, is_unsettled);
}

bool channel_is_loading(const struct channel *channel)
{
	const struct item *item = &channel->deck.playing.item;
	bool can_be_cut = !item->reel || item->is_alone || item->is_fallback || item->is_synced;

	return channel->feed && can_be_cut && feed_is_searching(channel->feed);
}
