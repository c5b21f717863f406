/*
 * A search for the next item is a chain of jobs: a scan gives a batch of candidates, which are
 * opened in turn until one plays. cursor.c starts a search, cursor-search.c chooses what to try,
 * and cursor-jobs.c reads the disk.
 */
#ifndef FLIPBOOK_PLAYLIST_CURSOR_PRIVATE_H
#define FLIPBOOK_PLAYLIST_CURSOR_PRIVATE_H

#include "daemon/base/path-watch.h"
#include "daemon/playlist/cursor.h"

/* Level 0 is the cursor's own playlist. Each further one is searched if those before are empty. */
#define LEVEL_COUNT (1 + FALLBACK_COUNT)
#define NO_LEVEL LEVEL_COUNT

/* For a failure that is the machine's and not the file's. */
#define TRANSIENT_RETRY (5 * SECOND)

/* An item, and where it came from. */
struct position {
	struct item item;
	size_t level;
	struct place place;
	struct round round;
	uint64_t stamp;
};

enum cursor_state {
	CURSOR_IDLE, /* nobody has asked for the next item yet */
	CURSOR_SEARCHING,
	CURSOR_FOUND, /* `next` is open; or it is unset, and a file that is alone plays on */
	CURSOR_EMPTY,
};

struct cursor {
	struct cursor_context *context;
	void *data;
	struct playlist *playlists[LEVEL_COUNT]; /* NULL after the last */
	struct problems problems[LEVEL_COUNT];
	enum rendering rendering;
	bool may_fall_back;

	enum cursor_state state;
	struct position current, next;
	struct path_watch *watch;
	struct event *retry_timer;
	int64_t retry_at;

	/* The search. */
	struct job *job;
	bool job_is_stale;      /* its result is to be ignored */
	struct position trying; /* the candidate in hand, or the last one; has no media */
	struct batch batch;
	size_t batch_index;
	int wraps;
	bool has_tried, backwards, must_scan, disk_changed, is_remote, has_finished;

	/* For cursor_explain(). */
	bool loaded_palette;
	int failure; /* the errno that stopped the search at level 0, or 0 */
};

static inline struct playlist *cursor_playlist(const struct cursor *cursor)
{
	return cursor->playlists[cursor->trying.level];
}

/* Whether the level that is being searched is that of a file which is looping alone. */
static inline bool cursor_is_looping(const struct cursor *cursor)
{
	return cursor->current.item.is_alone && cursor->current.level == cursor->trying.level;
}

/* cursor.c */
void position_assign(struct position *position, const struct position *source);
void cursor_drop_next(struct cursor *cursor);
void cursor_watch_disk(struct cursor *cursor);
void cursor_note_problem(struct cursor *cursor, size_t level, struct problem problem);

/* cursor-search.c */
void cursor_enter_level(struct cursor *cursor, size_t level);
void cursor_proceed(struct cursor *cursor);
void cursor_accept(struct cursor *cursor, struct media *media);
/* Nothing at this level can play; `failure` is an errno if the search could not be completed. */
void cursor_leave_level(struct cursor *cursor, int failure);

/* cursor-jobs.c. Each job ends in one of the last three functions above. */
void cursor_start_scan(struct cursor *cursor);
void cursor_start_load(struct cursor *cursor, struct candidate *candidate, bool only_measures);

#endif
