#include "daemon/player/deck.h"

#include "common/macros.h"

/* A repaint rides on a picture that is due this soon, which saves decoding back to the shown one.
 */
#define REPAINT_PATIENCE (200 * MILLISECOND)
/* An item that reaches the screen later than this is timed from then, and not from its deadline. */
#define LATE_START (20 * MILLISECOND)
/* Time enough to open the next item after a fade has let go of the previous one. */
#define OPENING_TIME (500 * MILLISECOND)

static bool is_held(const struct deck *deck)
{
	return deck->held_since != NEVER;
}

static int64_t deck_clock(const struct deck *deck, int64_t now)
{
	return MIN(deck->held_since, now);
}

void deck_init(struct deck *deck, struct feed *feed, const struct pace *pace, int64_t now)
{
	*deck = (struct deck){ .feed = feed, .pace = *pace, .held_since = now };
}

void deck_finish(struct deck *deck)
{
	playback_finish(&deck->playing);
}

/* An outro waits for months, and until it can be seen, a new version of its file may replace it. */
static const struct item *next_item(const struct deck *deck)
{
	if (!deck->feed || (deck->is_closing && deck->is_seen && deck->playing.item.reel))
		return NULL;
	return feed_peek(deck->feed);
}

static bool next_item_cuts_in(const struct deck *deck)
{
	const struct item *next = next_item(deck);

	if (!next)
		return false;
	if (!deck->playing.item.reel || deck->must_skip)
		return true;
	return next->is_urgent && !(next->is_synced && deck->is_paused);
}

static void plan_item(const struct deck *deck, int64_t due, int64_t now, struct cue *cue)
{
	const struct item *item = next_item(deck);
	struct reel *previous = is_held(deck) ? NULL : deck->playing.item.reel;
	int64_t start = due;

	if (item->is_synced)
		start = item->wall_start - (clock_read(CLOCK_REALTIME) - clock_now());
	*cue = (struct cue){ .kind = CUE_ITEM, .due = MAX(due, start) };
	playback_start(&cue->playback, item, previous, &deck->pace, start);
	if (item->is_synced && start < now)
		playback_advance(&cue->playback, now);
}

static void plan_within_item(const struct deck *deck, enum cue_kind kind, int64_t due, int64_t now,
			     struct cue *cue)
{
	*cue = (struct cue){ .kind = kind, .due = due };
	playback_assign(&cue->playback, &deck->playing);
	if (kind == CUE_FRAME)
		cue->dropped = playback_advance(&cue->playback, MAX(due, now));
	else if (kind == CUE_SEEK)
		playback_seek(&cue->playback, deck->wanted_frame, now);
	else if (kind == CUE_CONTINUE)
		playback_continue(&cue->playback, now);
}

/* Plans what time alone brings, if that is due by `limit`. */
static bool plan_by_time(const struct deck *deck, int64_t limit, int64_t now, struct cue *cue)
{
	const struct playback *playing = &deck->playing;

	if (!playing->item.reel || is_held(deck))
		return false;

	int64_t change = playback_next_change(playing), end = playback_end(playing);
	if (next_item(deck) && end <= limit && (change == NEVER || end <= now))
		plan_item(deck, end, now, cue);
	else if (change <= limit)
		plan_within_item(deck, CUE_FRAME, change, now, cue);
	else
		return false;
	return true;
}

bool deck_plan(const struct deck *deck, int64_t now, struct cue *cue)
{
	if (next_item_cuts_in(deck))
		plan_item(deck, now, now, cue);
	else if (deck->must_seek)
		plan_within_item(deck, CUE_SEEK, now, now, cue);
	else if (deck->must_continue)
		plan_within_item(deck, CUE_CONTINUE, now, now, cue);
	else if (!deck->must_repaint)
		return plan_by_time(deck, NEVER - 1, now, cue);
	else if (!plan_by_time(deck, now + REPAINT_PATIENCE, now, cue))
		plan_within_item(deck, CUE_REPAINT, now, now, cue);
	return true;
}

static void commit_item(struct deck *deck, const struct cue *cue, int64_t now)
{
	struct playback *playing = &deck->playing;

	playback_assign(playing, &cue->playback);
	if (!playing->item.is_synced && (is_held(deck) || now - cue->due > LATE_START))
		playback_delay(playing, now - cue->due);
	if (is_held(deck))
		deck->held_since = now;
	if (deck->is_closing)
		playback_close(playing, now);
	deck->must_skip = false;
	feed_take(deck->feed);
}

void deck_commit(struct deck *deck, const struct cue *cue, int64_t now)
{
	struct playback *playing = &deck->playing;

	switch (cue->kind) {
	case CUE_FRAME:
		playback_assign(playing, &cue->playback);
		break;
	case CUE_SLIP:
		playback_assign(playing, &cue->playback);
		playback_seek(playing, playback_frame(playing), now);
		break;
	case CUE_ITEM:
		commit_item(deck, cue, now);
		break;
	case CUE_SEEK:
		playback_seek(playing, deck->wanted_frame, deck_clock(deck, now));
		break;
	case CUE_CONTINUE:
		playback_continue(playing, deck_clock(deck, now));
		break;
	case CUE_REPAINT:
		break;
	}
	deck->must_repaint = deck->must_seek = deck->must_continue = false;
}

bool cue_is_overtaken(const struct cue *cue, int64_t now)
{
	return cue->kind == CUE_FRAME && playback_next_change(&cue->playback) <= now;
}

void cue_slip(struct cue *cue, size_t frame)
{
	int64_t shortfall = (int64_t)playback_frame(&cue->playback) - (int64_t)frame;

	cue->kind = CUE_SLIP;
	cue->dropped = MAX(cue->dropped - shortfall, 0);
	playback_seek(&cue->playback, frame, cue->playback.time);
}

void deck_look_ahead(struct deck *deck)
{
	const struct playback *playing = &deck->playing;

	if (!deck->feed)
		return;
	/* Where there is time, wait for a fade's end, so that no more than two items are open. */
	if (deck->must_skip || !playing->outgoing ||
	    playback_planned_end(playing) - playing->fade_end < OPENING_TIME)
		feed_prepare(deck->feed);
	if (!next_item(deck) && !feed_is_searching(deck->feed))
		deck->must_skip = false;
}

static void update_hold(struct deck *deck, int64_t now)
{
	bool should_hold = deck->is_paused || !deck->is_seen;

	if (should_hold == is_held(deck))
		return;
	if (should_hold) {
		deck->must_repaint |= deck->playing.outgoing != NULL;
		playback_end_fade(&deck->playing);
	} else if (deck->playing.item.is_synced) {
		/* The rest of the wall has not waited. */
		feed_resync(deck->feed);
	} else {
		playback_delay(&deck->playing, now - deck->held_since);
	}
	deck->held_since = should_hold ? now : NEVER;
}

void deck_set_seen(struct deck *deck, bool seen, int64_t now)
{
	deck->is_seen = seen;
	update_hold(deck, now);
}

void deck_set_paused(struct deck *deck, bool paused, int64_t now)
{
	deck->is_paused = paused;
	update_hold(deck, now);
}

void deck_set_pace(struct deck *deck, const struct pace *pace, int64_t now)
{
	if (deck->playing.item.is_synced && pace->speed != deck->pace.speed)
		feed_resync(deck->feed);
	deck->pace = *pace;
	if (deck->playing.item.reel)
		playback_set_pace(&deck->playing, pace, deck_clock(deck, now));
	if (deck->is_closing)
		deck_close(deck, now);
}

void deck_seek(struct deck *deck, size_t frame)
{
	deck->must_seek = true;
	deck->wanted_frame = frame;
}

void deck_step(struct deck *deck, int64_t frames, int64_t now)
{
	int64_t count = (int64_t)deck->playing.timeline.rhythm->frames;
	size_t from = deck->must_seek ? deck->wanted_frame : playback_frame(&deck->playing);

	deck_set_paused(deck, true, now);
	deck_seek(deck, (size_t)(((int64_t)from + frames % count + count) % count));
}

void deck_skip(struct deck *deck, bool backwards)
{
	if (deck->playing.item.is_alone) {
		deck_seek(deck, 0);
		return;
	}
	deck->must_skip = true;
	feed_turn(deck->feed, backwards);
}

void deck_continue(struct deck *deck)
{
	const struct playback *playing = &deck->playing;

	deck->must_continue =
		playing->item.reel && timeline_waits(&playing->timeline, playing->step);
}

void deck_close(struct deck *deck, int64_t now)
{
	deck->is_closing = true;
	if (deck->playing.item.reel)
		playback_close(&deck->playing, deck_clock(deck, now));
}

int64_t deck_end(const struct deck *deck)
{
	if (!deck->is_closing || !deck->playing.item.reel || is_held(deck))
		return NEVER;
	return playback_end(&deck->playing);
}

bool deck_has_orders(const struct deck *deck)
{
	return deck->must_repaint || deck->must_skip || deck->must_seek || deck->must_continue ||
	       next_item_cuts_in(deck);
}

enum deck_state deck_state(const struct deck *deck, int64_t now)
{
	const struct playback *playing = &deck->playing;

	if (!playing->item.reel)
		return DECK_STOPPED;
	if (deck->is_paused)
		return DECK_PAUSED;
	if (playing->item.is_alone && playback_end(playing) <= deck_clock(deck, now))
		return DECK_FINISHED;
	return timeline_waits(&playing->timeline, playing->step) ? DECK_WAITING : DECK_PLAYING;
}
