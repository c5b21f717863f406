#include "daemon/player/search.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/player/loader.h"
#include "daemon/player/wall.h"

#define BATCH_SIZE 32
#define UNLUCKY_RETRY (5 * SECOND)
#define REMOTE_RETRY (60 * SECOND)
/* Timers and the two clocks do not agree to the nanosecond on when an item began. */
#define WALL_SLACK (2 * MILLISECOND)

struct scan_job {
	struct search *search;
	struct scan scan;
};

struct load_job {
	struct search *search;
	struct lineup *lineup;       /* keeps the descriptor open */
	struct candidate *candidate; /* in the batch, which stays while the job is wanted */
	bool only_measures;
	struct load load;
};

static void proceed(struct search *search);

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

static bool is_synced(const struct search *search)
{
	return search->lineup->sync == SYNC_CLOCK;
}

static void conclude(struct search *search, enum search_state state)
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

static void give_up(struct search *search, int failure)
{
	log_error("cannot look for files to play: %s; will try again", strerror(failure));
	search->failure = failure;
	search->must_scan = true;
	conclude(search, SEARCH_DRY);
}

static void accept_reel(struct search *search, struct reel *reel)
{
	struct pick pick = search->trying;

	if (pick.item.is_alone && reel == search->current.item.reel) {
		search->current.stamp = pick.stamp;
		pick_clear(&search->next);
	} else {
		pick.item.reel = reel;
		pick_assign(&search->next, &pick);
	}
	conclude(search, SEARCH_DONE);
}

static void note_problem(struct search *search, struct load_job *job, enum problem_kind kind,
			 const char *cause, int64_t retry_at)
{
	struct problem problem = { .path = job->load.path,
				   .cause = (char *)cause,
				   .kind = kind,
				   .stamp = job->candidate->stamp,
				   .retry_at = retry_at };

	if (!problems_note(&search->problems, &problem) || kind == PROBLEM_UNSETTLED)
		return;
	log_warning("%s: %s; %s", problem.path, cause,
		    kind == PROBLEM_FLAWED ? "playing what there is" : "skipped until it changes");
	if (kind == PROBLEM_SKIPPED)
		search->listener->skipped(search->data, problem.path, cause);
}

/* A file that loops alone is not given up for a broken version of itself. */
static bool is_change_for_the_worse(const struct search *search, const struct load *load)
{
	const struct item *current = &search->current.item;

	return current->is_alone && load->clip->info->damage.status != FGIF_OK &&
	       current->reel->clip->info->damage.status == FGIF_OK;
}

/* Notes what a load has shown about its file, and returns the reel to play, if any. */
static struct reel *judge_load(struct search *search, struct load_job *job)
{
	const struct load *load = &job->load;
	const char *cause = load->error.text;

	if (load->outcome == LOAD_UNSETTLED) {
		note_problem(search, job, PROBLEM_UNSETTLED, cause, clock_now() + SETTLE_TIME);
	} else if (load->outcome == LOAD_UNLUCKY) {
		note_problem(search, job, PROBLEM_SKIPPED, cause, clock_now() + UNLUCKY_RETRY);
	} else if (load->outcome == LOAD_FAILED) {
		note_problem(search, job, PROBLEM_SKIPPED, cause, NEVER);
	} else if (is_change_for_the_worse(search, load)) {
		note_problem(search, job, PROBLEM_SKIPPED, clip_flaw(load->clip), NEVER);
	} else {
		if (clip_flaw(load->clip))
			note_problem(search, job, PROBLEM_FLAWED, clip_flaw(load->clip), NEVER);
		else
			problems_clear(&search->problems, load->path);
		if (load->clip->info->palette.count)
			search->context->last_palette = load->clip->info->palette;
		search->loaded_palette = load->outcome == LOAD_PALETTE;
		return load->outcome == LOAD_SAME ? search->current.item.reel : load->reel;
	}
	return NULL;
}

static int64_t measure(const struct reel *reel)
{
	if (!reel)
		return UNPLAYABLE;

	const struct rhythm *rhythm = &reel->clip->rhythm;
	return rhythm_is_still(rhythm) ? 0 : rhythm->starts_ms[rhythm->frames];
}

static void run_load(void *data)
{
	load_run(&((struct load_job *)data)->load);
}

static void handle_loaded(void *data)
{
	struct load_job *job = data;
	struct search *search = job->search;
	struct reel *reel = judge_load(search, job);

	search->job = NULL;
	job->candidate->pass_ms = measure(reel);
	if (reel && !job->only_measures)
		accept_reel(search, reel);
	else
		proceed(search);
}

static void destroy_load(void *data)
{
	struct load_job *job = data;

	load_finish(&job->load);
	lineup_unref(job->lineup);
	free(job);
}

static void start_job(struct search *search, const struct job_type *type, void *job)
{
	search->job = job_start(search->context->jobs, type, job);
	if (!search->job)
		give_up(search, errno);
}

static void start_load(struct search *search, struct candidate *candidate, bool only_measures)
{
	static const struct job_type loading = { run_load, handle_loaded, destroy_load };
	const struct place *place = &candidate->place;
	const struct reel *current = search->current.item.reel;
	struct load_job *job = malloc(sizeof(*job));

	if (!job) {
		give_up(search, ENOMEM);
		return;
	}
	*job = (struct load_job){ search, lineup_ref(search->lineup), candidate, only_measures };

	struct load *load = &job->load;
	place_path(place, search->lineup, load->path);
	load->fd = search->lineup->entries[place->entry].fd;
	load->rendering = search->rendering;
	load->carried_palette = search->context->last_palette;
	/* A file that the user has just named is taken as it is. */
	load->may_be_copying = search->watch && (place->name[0] || search->has_concluded);
	load->write_was_seen =
		search->watch && path_watch_is_being_written(search->watch, place->name);
	load->compare_with = current ? clip_ref(current->clip) : NULL;
	start_job(search, &loading, job);
}

static void run_scan(void *data)
{
	scan_run(&((struct scan_job *)data)->scan);
}

static void handle_scanned(void *data)
{
	struct search *search = ((struct scan_job *)data)->search;
	struct scan *scan = &((struct scan_job *)data)->scan;
	struct batch older = search->batch;

	search->job = NULL;
	if (scan->failure) {
		give_up(search, scan->failure);
		return;
	}
	problems_debrief_scan(&search->problems, scan);
	if (is_synced(search))
		wall_inherit_lengths(&scan->batch, &older);
	search->batch = scan->batch;
	scan->batch = older;
	search->batch_position = 0;
	search->is_remote = scan->is_remote;
	search->wraps += scan->wrapped;

	/* A whole round in vain: files that change and fail for ever must not keep us busy. */
	if (search->batch.count == 0 || search->wraps > 1)
		conclude(search, SEARCH_DRY);
	else
		proceed(search);
}

static void destroy_scan(void *data)
{
	struct scan *scan = &((struct scan_job *)data)->scan;

	if (scan->watch_fd >= 0)
		close(scan->watch_fd);
	lineup_unref(scan->lineup);
	free(scan->remarks);
	free(scan->batch.candidates);
	free(data);
}

static void start_scan(struct search *search)
{
	static const struct job_type scanning = { run_scan, handle_scanned, destroy_scan };
	struct scan_job *job = malloc(sizeof(*job));

	if (!job) {
		give_up(search, ENOMEM);
		return;
	}
	job->search = search;
	job->scan = (struct scan){
		.lineup = lineup_ref(search->lineup),
		.watch_fd = search->watch ? fcntl(path_watch_fd(search->watch), F_DUPFD_CLOEXEC, 0)
					  : -1,
		.limit = is_synced(search) ? SIZE_MAX : BATCH_SIZE,
		.round = search->trying.round,
		.has_cursor = search->has_tried && !is_synced(search),
		.backwards = search->backwards,
		.cursor = search->trying.place,
	};
	search->must_scan = false;
	if ((search->watch && job->scan.watch_fd < 0) ||
	    !problems_brief_scan(&search->problems, &job->scan, clock_now())) {
		give_up(search, errno);
		destroy_scan(job);
		return;
	}
	start_job(search, &scanning, job);
}

static void try_candidate(struct search *search, struct candidate *candidate, struct item item)
{
	item.fade = search->lineup->fade;
	search->trying =
		(struct pick){ item, candidate->place, search->batch.round, candidate->stamp };
	search->has_tried = true;

	if (search->current.item.reel && search->current.stamp == candidate->stamp) {
		accept_reel(search, search->current.item.reel);
	} else if (search->next.item.reel && search->next.stamp == candidate->stamp) {
		accept_reel(search, search->next.item.reel);
	} else {
		pick_clear(&search->next);
		search->listener->changed(search->data);
		start_load(search, candidate, false);
	}
}

static void proceed_in_order(struct search *search)
{
	const struct lineup *lineup = search->lineup;

	if (search->batch_position == search->batch.count) {
		start_scan(search);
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
			start_load(search, &batch->candidates[search->batch_position], true);
			return;
		}
	}

	int64_t now = clock_read(CLOCK_REALTIME) + WALL_SLACK;
	struct candidate *candidate = wall_locate(batch, search->lineup, speed, now, &show);
	if (!candidate) {
		conclude(search, SEARCH_DRY);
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

static void proceed(struct search *search)
{
	if (search->must_scan)
		start_scan(search);
	else if (is_synced(search))
		proceed_by_clock(search);
	else
		proceed_in_order(search);
}

void search_start(struct search *search)
{
	search->state = SEARCH_RUNNING;
	search->wraps = 0;
	search->failure = 0;
	proceed(search);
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
