/* A search's visits to the disk, and what it learns from them. */
#include "daemon/player/search-private.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/player/loader.h"
#include "daemon/player/wall.h"

#define BATCH_SIZE 32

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
		    kind == PROBLEM_FLAWED ? "playing what there is" : "not playing it");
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
		search_accept(search, reel);
	else
		search_proceed(search);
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
		search_give_up(search, errno);
}

void search_start_load(struct search *search, struct candidate *candidate, bool only_measures)
{
	static const struct job_type loading = { run_load, handle_loaded, destroy_load };
	const struct place *place = &candidate->place;
	const struct reel *current = search->current.item.reel;
	struct load_job *job = malloc(sizeof(*job));

	if (!job) {
		search_give_up(search, ENOMEM);
		return;
	}
	*job = (struct load_job){ search, lineup_ref(search->lineup), candidate, only_measures };

	struct load *load = &job->load;
	place_path(place, search->lineup, load->path);
	load->fd = search->lineup->entries[place->entry].fd;
	load->rendering = search->rendering;
	load->carried_palette = search->context->last_palette;
	/* A file that the user has just named is taken as it is. */
	load->may_be_copying = search->watch && (place->name[0] || search->lineup->playlist ||
						 search->has_concluded);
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
		search_give_up(search, scan->failure);
		return;
	}
	problems_debrief_scan(&search->problems, scan);
	if (search_is_synced(search))
		wall_inherit_lengths(&scan->batch, &older);
	search->batch = scan->batch;
	scan->batch = older;
	search->batch_position = 0;
	search->is_remote = scan->is_remote;
	search->wraps += scan->wrapped;

	/* A whole round in vain: files that change and fail for ever must not keep us busy. */
	if (search->batch.count == 0 || search->wraps > 1)
		search_conclude(search, SEARCH_DRY);
	else
		search_proceed(search);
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

void search_start_scan(struct search *search)
{
	static const struct job_type scanning = { run_scan, handle_scanned, destroy_scan };
	struct scan_job *job = malloc(sizeof(*job));

	if (!job) {
		search_give_up(search, ENOMEM);
		return;
	}
	job->search = search;
	job->scan = (struct scan){
		.lineup = lineup_ref(search->lineup),
		.watch_fd = search->watch ? fcntl(path_watch_fd(search->watch), F_DUPFD_CLOEXEC, 0)
					  : -1,
		.limit = search_is_synced(search) ? SIZE_MAX : BATCH_SIZE,
		.round = search->trying.round,
		.has_cursor = search->has_tried && !search_is_synced(search),
		.backwards = search->backwards,
		.cursor = search->trying.place,
	};
	search->must_scan = false;
	if ((search->watch && job->scan.watch_fd < 0) ||
	    !problems_brief_scan(&search->problems, &job->scan, clock_now())) {
		search_give_up(search, errno);
		destroy_scan(job);
		return;
	}
	start_job(search, &scanning, job);
}
