/* Chooses which file a cursor tries next. */
#include "daemon/playlist/cursor-private.h"

#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/playlist/wall.h"

/* inotify does not see what other machines write to a network mount. */
#define REMOTE_RETRY (60 * SECOND)
/* Timers and the two clocks do not agree to the nanosecond on when an item began. */
#define WALL_SLACK (2 * MILLISECOND)

static void retry_by(struct cursor *cursor, int64_t time)
{
	int64_t first_problem =
		problems_next_retry(&cursor->problems[cursor->trying.level], clock_now());

	cursor->retry_at = MIN(cursor->retry_at, MIN(time, first_problem));
}

static void finish_search(struct cursor *cursor, enum cursor_state state)
{
	cursor->state = state;
	cursor->has_finished = true;
	retry_by(cursor, cursor->disk_changed ? 0 : NEVER);
	timer_set(cursor->retry_timer, cursor->retry_at);
	cursor->context->changed(cursor->data);
}

void cursor_enter_level(struct cursor *cursor, size_t level)
{
	cursor->trying.level = level;
	cursor->must_scan = true;
	cursor->wraps = 0;
	cursor->has_tried = cursor->current.level == level;
	if (cursor->has_tried) {
		cursor->trying.place = cursor->current.place;
		cursor->trying.round = cursor->current.round;
	}
}

void cursor_leave_level(struct cursor *cursor, int failure)
{
	size_t level = cursor->trying.level;
	struct playlist *fallback = level + 1 < LEVEL_COUNT ? cursor->playlists[level + 1] : NULL;

	if (failure) {
		log_error("cannot look for files to play: %s; will try again", strerror(failure));
		cursor->failure = level == 0 ? failure : cursor->failure;
		cursor->must_scan = true;
		retry_by(cursor, clock_now() + TRANSIENT_RETRY);
	} else {
		retry_by(cursor, cursor->is_remote ? clock_now() + REMOTE_RETRY : NEVER);
	}

	/* A file that loops alone plays on from memory, even when it is gone from the disk. */
	bool is_last = !fallback || cursor_is_looping(cursor);
	if (is_last || cursor->next.level <= level)
		cursor_drop_next(cursor);
	if (is_last) {
		finish_search(cursor, CURSOR_EMPTY);
		return;
	}
	if (!cursor->current.item.is_fallback || cursor->current.level <= level)
		log_warning("nothing else can play; falling back to %s", fallback->entries[0].path);
	cursor_enter_level(cursor, level + 1);
	cursor_proceed(cursor);
}

void cursor_accept(struct cursor *cursor, struct media *media)
{
	struct position position = cursor->trying;

	if (position.item.is_alone && cursor_is_looping(cursor) &&
	    media == cursor->current.item.media) {
		cursor->current.stamp = position.stamp;
		cursor_drop_next(cursor);
	} else {
		position.item.media = media;
		position_assign(&cursor->next, &position);
	}
	finish_search(cursor, CURSOR_FOUND);
}

static void try_candidate(struct cursor *cursor, struct candidate *candidate, struct item item)
{
	const struct position *current = &cursor->current;
	size_t level = cursor->trying.level;

	item.fade = cursor_playlist(cursor)->fade;
	item.is_fallback = level > 0;
	item.is_urgent |= level < current->level || cursor_is_looping(cursor) ||
			  media_has_failed(current->item.media);
	cursor->trying = (struct position){ item, level, candidate->place, cursor->batch.round,
					    candidate->stamp };
	cursor->has_tried = true;

	if (current->item.media && current->stamp == candidate->stamp) {
		cursor_accept(cursor, current->item.media);
	} else if (cursor->next.item.media && cursor->next.stamp == candidate->stamp) {
		cursor_accept(cursor, cursor->next.item.media);
	} else {
		cursor_drop_next(cursor);
		cursor_start_load(cursor, candidate, false);
	}
}

static void proceed_in_order(struct cursor *cursor)
{
	const struct playlist *playlist = cursor_playlist(cursor);
	struct candidate *candidate = &cursor->batch.candidates[cursor->batch_index++];

	try_candidate(cursor, candidate,
		      (struct item){
			      .duration = playlist->entries[candidate->place.entry].duration,
			      .is_alone = !playlist->name && playlist->count == 1 &&
					  !candidate->place.name[0],
		      });
}

/* Opens the next file whose length is not known. False if there is none. */
static bool measure_next(struct cursor *cursor)
{
	for (; cursor->batch_index < cursor->batch.count; cursor->batch_index++) {
		struct candidate *candidate = &cursor->batch.candidates[cursor->batch_index];

		if (candidate->pass_ms == UNMEASURED) {
			cursor_start_load(cursor, candidate, true);
			return true;
		}
	}
	return false;
}

static void proceed_by_clock(struct cursor *cursor)
{
	const struct playlist *playlist = cursor_playlist(cursor);
	const struct position *current = &cursor->current;
	double speed = cursor->context->schedule->config->animation.speed;
	int64_t now = clock_read(CLOCK_REALTIME) + WALL_SLACK;
	struct item item = { .is_synced = true };
	struct candidate *candidate =
		wall_locate(&cursor->batch, playlist, speed, now, &item.wall_start, &item.duration);

	if (!candidate) {
		cursor_leave_level(cursor, 0);
		return;
	}
	/* If the current item is the one that the clock names, prepare the one after it. */
	item.is_urgent = candidate->stamp != current->stamp ||
			 item.wall_start != current->item.wall_start ||
			 item.duration != current->item.duration;
	if (!item.is_urgent)
		candidate = wall_locate(&cursor->batch, playlist, speed,
					item.wall_start + item.duration, &item.wall_start,
					&item.duration);
	try_candidate(cursor, candidate, item);
}

void cursor_proceed(struct cursor *cursor)
{
	bool is_synced = cursor_playlist(cursor)->sync == SYNC_CLOCK;

	/* A stale job is still running, and comes back here when it ends. */
	if (cursor->job)
		return;
	if (cursor->must_scan || (!is_synced && cursor->batch_index >= cursor->batch.count))
		cursor_start_scan(cursor);
	else if (!is_synced)
		proceed_in_order(cursor);
	else if (!measure_next(cursor))
		proceed_by_clock(cursor);
}
