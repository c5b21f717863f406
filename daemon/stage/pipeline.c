#include "daemon/stage/pipeline.h"

#include "daemon/base/log.h"

/* Pixels to decode before the loop gets its turn: a few milliseconds on a slow board. */
#define DECODE_BUDGET ((size_t)1 << 20)
/* A machine that cannot catch up in this time plays the file slower, and not as a slide show. */
#define CATCH_UP_LIMIT (500 * MILLISECOND)
/* The slowest refresh, and a heavy frame after it. */
#define TIME_TO_SPARE (60 * MILLISECOND)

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

static bool any_screen(const struct channel *channel, bool (*test)(const struct screen *))
{
	const struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (test(screen))
			return true;
	}
	return false;
}

void pipeline_drop_cue(struct channel *channel)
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

void pipeline_announce_end(struct channel *channel, struct screen *screen)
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

/* True when the frame is on the reel's canvas. */
static bool decode_towards(const struct reel *reel, size_t frame)
{
	struct fgif_error error;
	enum fgif_status status = fgif_decoder_seek(reel->decoder, frame, DECODE_BUDGET, &error);

	if (status != FGIF_OK && status != FGIF_AGAIN)
		log_error("%s: %s", reel->clip->name, error.text);
	return status != FGIF_AGAIN;
}

/* True when the cue's pictures are on their canvases. */
static bool decode_slice(struct channel *channel, int64_t now)
{
	struct cue *cue = &channel->cue;
	const struct reel *reel = cue->playback.item.reel, *outgoing = cue->playback.outgoing;

	if (!reel)
		return true;
	/* A wall keeps to the clock, whatever that costs in frames. */
	if (cue->kind == CUE_FRAME && cue->dropped && !cue->playback.item.is_synced &&
	    now - channel->decoding_since > CATCH_UP_LIMIT)
		cue_slip(cue, fgif_decoder_position(reel->decoder));

	/* An item that is cut short has been decoded ahead, and must fade from what was seen. */
	if (cue->kind == CUE_ITEM && outgoing &&
	    !decode_towards(outgoing, playback_frame(&channel->deck.playing)))
		return false;
	return decode_towards(reel, playback_frame(&cue->playback));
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
		pipeline_announce_end(channel, screen);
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
	pipeline_drop_cue(channel);
	channel->canvas_is_playing = true;
	channel->committed_at = now;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (screen_is_lit(screen)) {
			deck_set_seen(&channel->deck, true, now);
			announce_start(channel, screen, now);
		}
	}
	if (was_ordered)
		channel_notify(channel);
}

static void serve_late_screens(struct channel *channel)
{
	struct scene scene = scene_of(&channel->deck.playing);
	struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (screen->missed && !screen->is_flipping) {
			screen_present(screen, &scene);
			channel_notify(channel);
		}
	}
}

static bool plan_cue(struct channel *channel, int64_t now)
{
	struct deck *deck = &channel->deck;
	bool had_orders = deck_has_orders(deck);

	deck_look_ahead(deck);
	/* A skip with nowhere to go ends here, with no picture to answer it. */
	if (had_orders && !deck_has_orders(deck))
		channel_notify(channel);
	if (deck_plan(deck, now, &channel->cue))
		return true;

	/* No further picture will carry a late screen along, so it needs this one again. */
	deck->must_repaint = !channel->canvas_is_playing && any_screen(channel, is_behind);
	return deck->must_repaint && deck_plan(deck, now, &channel->cue);
}

/* Decodes and draws the cue. Returns 0 once that is done, and else when to come back. */
static int64_t prepare_cue(struct channel *channel, int64_t now)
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
	return 0;
}

/* Every lit screen is in mid-flip, so a call of channel_end_flip() is on its way. */
static bool is_blocked(const struct channel *channel)
{
	return any_screen(channel, screen_is_lit) && !any_screen(channel, is_free);
}

/* With time to spare, the next frame waits for the flip's end, which wakes us in any case. */
static bool can_rest(const struct channel *channel, int64_t now)
{
	const struct playback *playing = &channel->deck.playing;

	return is_blocked(channel) && playing->item.reel &&
	       MIN(playback_next_change(playing), playback_end(playing)) - now > TIME_TO_SPARE;
}

static void mind_dark_screens(struct channel *channel, int64_t now)
{
	struct screen *screen;

	TAILQ_FOREACH(screen, &channel->screens, link) {
		if (!screen_is_lit(screen))
			pipeline_announce_end(channel, screen);
	}
	if (channel->deck.is_seen && !any_screen(channel, screen_is_lit)) {
		deck_set_seen(&channel->deck, false, now);
		pipeline_drop_cue(channel);
	}
}

int64_t pipeline_run(struct channel *channel, int64_t now, bool may_commit)
{
	mind_dark_screens(channel, now);
	if (channel->canvas_is_playing)
		serve_late_screens(channel);

	/* A cue that has just been decoded is shown however late, or a slow machine shows none. */
	if (channel->phase == PHASE_WAITING && cue_is_overtaken(&channel->cue, now))
		pipeline_drop_cue(channel);
	if (channel->phase == PHASE_NONE) {
		if (!plan_cue(channel, now)) {
			int64_t end = deck_end(&channel->deck);

			channel_notify(channel);
			return end > now ? end : NEVER;
		}
		channel->phase = PHASE_PLANNED;
	}

	int64_t unfinished = prepare_cue(channel, now);
	if (unfinished)
		return unfinished;

	now = clock_now();
	if (is_blocked(channel) || now < channel->cue.due) {
		channel->phase = PHASE_WAITING;
		return is_blocked(channel) ? NEVER : channel->cue.due;
	}
	if (!may_commit)
		return now;
	commit_cue(channel, now);
	return can_rest(channel, now) ? NEVER : now;
}
