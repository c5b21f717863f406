/*
 * Finds and opens the next playable file of one lineup. The work is a chain of jobs: a scan gives a
 * batch of candidates, which are loaded in turn until one will do.
 */
#ifndef FLIPBOOK_PLAYER_SEARCH_H
#define FLIPBOOK_PLAYER_SEARCH_H

#include "daemon/base/path-watch.h"
#include "daemon/player/feed.h"

/* An item, and where in the lineup it came from. */
struct pick {
	struct item item;
	struct place place;
	struct round round;
	uint64_t stamp;
};

enum search_state {
	SEARCH_UNASKED,
	SEARCH_RUNNING,
	SEARCH_DONE, /* `next` is it; or there is none, and the file that is alone plays on */
	SEARCH_DRY,
};

struct search {
	struct feed_context *context;
	struct lineup *lineup;
	const struct feed_listener *listener;
	void *data;

	enum search_state state;
	struct pick current, next;
	struct problems problems;
	bool loaded_palette;
	int failure; /* the errno that stopped the last search, or 0 */

	/* The rest is private. */
	enum rendering rendering;
	struct path_watch *watch;
	struct event *retry_timer;
	struct job *job;
	struct batch batch;
	size_t batch_position;
	struct pick trying; /* the candidate in hand, or the last one; holds no reel */
	bool has_tried, backwards;
	int wraps;
	bool must_scan, changed_meanwhile, is_remote, has_concluded;
};

bool search_init(struct search *search, struct feed_context *context, struct lineup *lineup,
		 const struct feed_listener *listener, void *data);
void search_finish(struct search *search);

/* Goes on from the last candidate. May conclude before it returns. */
void search_start(struct search *search);

/* Forgets what it knew of the disk, and searches again from the item that plays. */
void search_restart(struct search *search, bool backwards);

/* `next` becomes `current`. */
void search_take(struct search *search);

void pick_assign(struct pick *pick, const struct pick *source);
void pick_clear(struct pick *pick);

#endif
