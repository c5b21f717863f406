/* A cursor's two jobs, scanning and loading, and what it learns from them. */
#include "daemon/playlist/cursor-private.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/playlist/wall.h"

#define BATCH_SIZE 32

struct load {
	struct cursor *cursor;
	struct playlist *playlist;   /* keeps the descriptor open */
	struct candidate *candidate; /* in the batch, which stays while the job is wanted */
	bool only_measures;
	char path[PATH_MAX];
	struct fgif_palette palette;
	struct media_options options;
	struct media *current; /* used again if the file has not changed; may be NULL */

	/* Results. */
	struct media *media;
	bool is_current;
	enum media_failure failure;
	struct error error;
};

static void start_job(struct cursor *cursor, const struct job_type *type, void *data)
{
	cursor->job = job_start(cursor->context->jobs, type, data);
	if (!cursor->job)
		cursor_leave_level(cursor, errno);
}

/* False if the job's result is no longer wanted. */
static bool end_job(struct cursor *cursor)
{
	cursor->job = NULL;
	if (!cursor->job_is_stale)
		return true;
	cursor->job_is_stale = false;
	if (cursor->state == CURSOR_SEARCHING)
		cursor_proceed(cursor);
	return false;
}

static void run_load(void *data)
{
	struct load *load = data;

	load->media = media_open(&load->options, &load->failure, &load->error);
	if (!load->media || !media_info(load->media)->frames)
		return;
	load->is_current = load->current && media_equals(load->media, load->current);
	if (load->is_current || media_start(load->media, &load->error))
		return;
	media_unref(load->media);
	load->media = NULL;
	load->failure = MEDIA_TRANSIENT;
}

static void note_problem(struct load *load, enum problem_kind kind, const char *cause,
			 int64_t retry_at)
{
	cursor_note_problem(load->cursor, load->cursor->trying.level,
			    (struct problem){ .path = load->path,
					      .cause = (char *)cause,
					      .kind = kind,
					      .stamp = load->candidate->stamp,
					      .retry_at = retry_at });
}

static void note_failure(struct load *load)
{
	const char *cause = load->error.text;

	if (load->failure == MEDIA_COPYING)
		note_problem(load, PROBLEM_COPYING, cause, clock_now() + MEDIA_SETTLE_TIME);
	else if (load->failure == MEDIA_TRANSIENT)
		note_problem(load, PROBLEM_SKIPPED, cause, clock_now() + TRANSIENT_RETRY);
	else
		note_problem(load, PROBLEM_SKIPPED, cause, NEVER);
}

/* Notes what a load has shown about its file. Returns the media to play, or NULL. */
static struct media *judge_load(struct load *load)
{
	struct cursor *cursor = load->cursor;

	if (!load->media) {
		note_failure(load);
		return NULL;
	}

	const struct media_info *info = media_info(load->media);
	/* A file that loops alone keeps playing if its new version is damaged. */
	if (info->damage && cursor_is_looping(cursor) &&
	    !media_info(cursor->current.item.media)->damage) {
		note_problem(load, PROBLEM_SKIPPED, info->damage, NEVER);
		return NULL;
	}
	if (media_flaw(info))
		note_problem(load, PROBLEM_FLAWED, media_flaw(info), NEVER);
	else
		problems_clear(&cursor->problems[cursor->trying.level], load->path);
	if (info->palette)
		cursor->context->last_palette = *info->palette;
	if (cursor->trying.level == 0)
		cursor->loaded_palette = !info->frames;
	return !info->frames ? NULL : load->is_current ? load->current : load->media;
}

static void handle_loaded(void *data)
{
	struct load *load = data;
	struct cursor *cursor = load->cursor;

	if (!end_job(cursor))
		return;

	struct media *media = judge_load(load);
	const struct media_info *info = media ? media_info(media) : NULL;

	load->candidate->pass_ms = !info                  ? UNPLAYABLE
				   : media_is_still(info) ? 0
							  : info->starts_ms[info->frames];
	if (media && !load->only_measures)
		cursor_accept(cursor, media);
	else
		cursor_proceed(cursor);
}

static void destroy_load(void *data)
{
	struct load *load = data;

	media_unref(load->media);
	media_unref(load->current);
	playlist_unref(load->playlist);
	free(load);
}

void cursor_start_load(struct cursor *cursor, struct candidate *candidate, bool only_measures)
{
	static const struct job_type loading = { run_load, handle_loaded, destroy_load };
	const struct place *place = &candidate->place;
	struct playlist *playlist = cursor_playlist(cursor);
	struct media *current = cursor->current.item.media;
	struct load *load = malloc(sizeof(*load));

	if (!load) {
		cursor_leave_level(cursor, ENOMEM);
		return;
	}
	*load = (struct load){
		.cursor = cursor,
		.playlist = playlist_ref(playlist),
		.candidate = candidate,
		.only_measures = only_measures,
		.palette = cursor->context->last_palette,
		.current = media_has_failed(current) ? NULL : media_ref(current),
	};
	place_path(place, playlist, load->path);
	load->options = (struct media_options){
		.name = load->path,
		.fd = playlist->entries[place->entry].fd,
		.rendering = cursor->rendering,
		.carried_palette = load->palette.count ? &load->palette : NULL,
		.verify = true,
		/* A file that the user has just named is not checked for being copied. */
		.may_be_copying =
			cursor->watch && (place->name[0] || playlist->name || cursor->has_finished),
		.write_was_seen =
			cursor->watch && path_watch_is_being_written(cursor->watch, place->name),
	};
	start_job(cursor, &loading, load);
}

static void run_scan(void *data)
{
	scan_run(data);
}

static void handle_scanned(void *data)
{
	struct scan *scan = data;
	struct cursor *cursor = scan->data;
	struct batch older = cursor->batch;

	if (!end_job(cursor))
		return;
	if (scan->failure) {
		cursor_leave_level(cursor, scan->failure);
		return;
	}
	problems_update_from_scan(&cursor->problems[cursor->trying.level], scan);
	if (scan->playlist->sync == SYNC_CLOCK)
		wall_inherit_lengths(&scan->batch, &older);
	cursor->batch = scan->batch;
	scan->batch = older;
	cursor->batch_index = 0;
	cursor->is_remote = scan->is_remote;
	cursor->wraps += scan->wrapped;

	/* Stop after a whole round, or files that keep changing and failing would keep us busy. */
	if (cursor->batch.count == 0 || cursor->wraps > 1)
		cursor_leave_level(cursor, 0);
	else
		cursor_proceed(cursor);
}

static void destroy_scan(void *data)
{
	struct scan *scan = data;

	if (scan->watch_fd >= 0)
		close(scan->watch_fd);
	playlist_unref(scan->playlist);
	free(scan->known);
	free(scan->batch.candidates);
	free(scan);
}

void cursor_start_scan(struct cursor *cursor)
{
	static const struct job_type scanning = { run_scan, handle_scanned, destroy_scan };
	struct playlist *playlist = cursor_playlist(cursor);
	bool is_synced = playlist->sync == SYNC_CLOCK;
	struct scan *scan = malloc(sizeof(*scan));

	if (!scan) {
		cursor_leave_level(cursor, ENOMEM);
		return;
	}
	cursor_watch_disk(cursor);
	*scan = (struct scan){
		.playlist = playlist_ref(playlist),
		.watch_fd = cursor->watch ? fcntl(path_watch_fd(cursor->watch), F_DUPFD_CLOEXEC, 0)
					  : -1,
		.limit = is_synced ? SIZE_MAX : BATCH_SIZE,
		.round = cursor->trying.round,
		.has_start = cursor->has_tried && !is_synced,
		.backwards = cursor->backwards,
		.start = cursor->trying.place,
		.data = cursor,
	};
	cursor->must_scan = false;
	if ((cursor->watch && scan->watch_fd < 0) ||
	    !problems_copy_to_scan(&cursor->problems[cursor->trying.level], scan, clock_now())) {
		int failure = errno;

		destroy_scan(scan);
		cursor_leave_level(cursor, failure);
		return;
	}
	start_job(cursor, &scanning, scan);
}
