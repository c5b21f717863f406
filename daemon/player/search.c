#include "daemon/player/search-private.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/player/wall.h"

#define REMOTE_RETRY (60 * SECOND)
/* Timers and the two clocks do not agree to the nanosecond on when an item began. */
#define WALL_SLACK (2 * MILLISECOND)

void pick_assign(struct pick *pick, const struct pick *source)
{
	reel_ref(source->item.reel);
	reel_unref(pick->item.reel);
	*pick = *source;
}

void pick_clear(struct pick *pick)
{
	pick_assign(pick, &(struct pick){ 0 });
}

void search_conclude(struct search *search, enum search_state state)
{
	int64_t now = clock_now(), retry = problems_next_retry(&search->problems, now);

	if (state == SEARCH_DRY) {
		pick_clear(&search->next);
		if (search->failure || search->is_remote)
			retry = MIN(retry, now + (search->failure ? UNLUCKY_RETRY : REMOTE_RETRY));
	}
	search->state = state;
	search->has_concluded = true;
	timer_set(search->retry_timer, search->changed_meanwhile ? now : retry);
	search->listener->changed(search->data);
}

void search_give_up(struct search *search, int failure)
{
	log_error("cannot look for files to play: %s; will try again", strerror(failure));
	search->failure = failure;
	search->must_scan = true;
	search_conclude(search, SEARCH_DRY);
}

void search_accept(struct search *search, struct reel *reel)
{
	struct pick pick = search->trying;

	if (pick.item.is_alone && reel == search->current.item.reel) {
		search->current.stamp = pick.stamp;
		pick_clear(&search->next);
	} else {
		pick.item.reel = reel;
		pick_assign(&search->next, &pick);
	}
	search_conclude(search, SEARCH_DONE);
}

static void try_candidate(struct search *search, struct candidate *candidate, struct item item)
{
	item.fade = search->lineup->fade;
	search->trying =
		(struct pick){ item, candidate->place, search->batch.round, candidate->stamp };
	search->has_tried = true;

	if (search->current.item.reel && search->current.stamp == candidate->stamp) {
		search_accept(search, search->current.item.reel);
	} else if (search->next.item.reel && search->next.stamp == candidate->stamp) {
		search_accept(search, search->next.item.reel);
	} else {
		pick_clear(&search->next);
		search->listener->changed(search->data);
		search_start_load(search, candidate, false);
	}
}

static void proceed_in_order(struct search *search)
{
	const struct lineup *lineup = search->lineup;

	if (search->batch_position == search->batch.count) {
		search_start_scan(search);
		return;
	}

	struct candidate *candidate = &search->batch.candidates[search->batch_position++];
	try_candidate(search, candidate,
		      (struct item){
			      .duration = lineup->entries[candidate->place.entry].duration,
			      .is_alone = !lineup->playlist && lineup->count == 1 &&
					  !candidate->place.name[0],
			      .is_urgent = search->current.item.is_alone,
		      });
}

static void proceed_by_clock(struct search *search)
{
	struct batch *batch = &search->batch;
	const struct pick *current = &search->current;
	double speed = search->context->speed;
	struct showtime show;

	for (; search->batch_position < batch->count; search->batch_position++) {
		if (batch->candidates[search->batch_position].pass_ms == UNMEASURED) {
			search_start_load(search, &batch->candidates[search->batch_position], true);
			return;
		}
	}

	int64_t now = clock_read(CLOCK_REALTIME) + WALL_SLACK;
	struct candidate *candidate = wall_locate(batch, search->lineup, speed, now, &show);
	if (!candidate) {
		search_conclude(search, SEARCH_DRY);
		return;
	}

	bool in_step = candidate->stamp == current->stamp &&
		       show.start == current->item.wall_start &&
		       show.length == current->item.duration;
	if (in_step)
		candidate =
			wall_locate(batch, search->lineup, speed, show.start + show.length, &show);
	try_candidate(search, candidate,
		      (struct item){ .duration = show.length,
				     .is_urgent = !in_step,
				     .is_synced = true,
				     .wall_start = show.start });
}

void search_proceed(struct search *search)
{
	if (search->must_scan)
		search_start_scan(search);
	else if (search_is_synced(search))
		proceed_by_clock(search);
	else
		proceed_in_order(search);
}

void search_start(struct search *search)
{
	search->state = SEARCH_RUNNING;
	search->wraps = 0;
	search->failure = 0;
	search_proceed(search);
}

static void rewind_to_current(struct search *search)
{
	job_cancel(search->job);
	search->job = NULL;
	search->must_scan = true;
	search->backwards = false;
	search->changed_meanwhile = false;
	search->has_tried = search->current.item.reel;
	if (search->has_tried) {
		search->trying.place = search->current.place;
		search->trying.round = search->current.round;
	}
}

void search_restart(struct search *search, bool backwards)
{
	if (search->rendering != search->context->rendering) {
		search->rendering = search->context->rendering;
		search->current.stamp = search->next.stamp = 0;
		search->batch.count = 0;
		problems_finish(&search->problems);
	}
	rewind_to_current(search);
	search->backwards = backwards;
	search_start(search);
}

void search_take(struct search *search)
{
	pick_assign(&search->current, &search->next);
	pick_clear(&search->next);

	bool was_overtaken = search->state == SEARCH_RUNNING || search->changed_meanwhile;
	if (was_overtaken || search->backwards)
		rewind_to_current(search);
	search->state =
		search->current.item.is_alone && !was_overtaken ? SEARCH_DONE : SEARCH_UNASKED;
}

/* A search that is under way is left to finish, so that a busy folder cannot starve it. */
static void look_again(struct search *search)
{
	if (search->state == SEARCH_RUNNING)
		search->changed_meanwhile = true;
	else if (search->state == SEARCH_UNASKED)
		rewind_to_current(search);
	else
		search_restart(search, search->backwards);
}

static void handle_disk_change(void *data)
{
	struct search *search = data;

	problems_retry_unsettled(&search->problems);
	look_again(search);
}

static void handle_retry(evutil_socket_t fd, short events, void *data)
{
	look_again(data);
}

static void follow_disk(struct search *search)
{
	const struct lineup *lineup = search->lineup;
	size_t first_path = 0;

	while (first_path < lineup->count && lineup->entries[first_path].fd >= 0)
		first_path++;
	if (!search->context->follows_disk || first_path == lineup->count)
		return;

	search->watch = path_watch_create(search->context->base, search->context->jobs,
					  handle_disk_change, search);
	if (!search->watch)
		log_warning("cannot watch %s for changes: %s", lineup->entries[first_path].path,
			    strerror(errno));
}

bool search_init(struct search *search, struct feed_context *context, struct lineup *lineup,
		 const struct feed_listener *listener, void *data)
{
	*search = (struct search){
		.context = context,
		.lineup = lineup_ref(lineup),
		.listener = listener,
		.data = data,
		.rendering = context->rendering,
		.retry_timer = evtimer_new(context->base, handle_retry, search),
		.must_scan = true,
	};
	/* So that a shuffle differs from one start to the next. */
	search->trying.round.number = (uint64_t)(clock_now() ^ clock_read(CLOCK_REALTIME));
	follow_disk(search);
	return search->retry_timer;
}

void search_finish(struct search *search)
{
	job_cancel(search->job);
	path_watch_destroy(search->watch);
	event_release(search->retry_timer);
	pick_clear(&search->current);
	pick_clear(&search->next);
	problems_finish(&search->problems);
	free(search->batch.candidates);
	lineup_unref(search->lineup);
}
