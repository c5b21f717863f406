/*
 * Supplies a lineup's items, one ahead of the one that plays. It follows the disk, passes over what
 * cannot play, and falls back to other lineups while nothing can. It never blocks.
 */
#ifndef FLIPBOOK_PLAYER_FEED_H
#define FLIPBOOK_PLAYER_FEED_H

#include "daemon/base/job.h"
#include "daemon/player/playback.h"
#include "daemon/player/problems.h"

struct feed;

#define FALLBACK_LEVELS 2

/* What all feeds share. After a change to it, call feed_reconfigure(). */
struct feed_context {
	struct event_base *base;
	struct jobs *jobs;
	bool follows_disk;
	enum rendering rendering;
	double speed;
	struct lineup *fallbacks[FALLBACK_LEVELS];
	struct fgif_palette last_palette; /* for streams that bring none */
};

/* Called from the loop. They must not destroy the feed. */
struct feed_listener {
	/* feed_peek() or feed_is_dry() may give another answer. */
	void (*changed)(void *data);
	void (*skipped)(void *data, const char *path, const char *cause);
};

struct feed *feed_create(struct feed_context *context, struct lineup *lineup,
			 const struct feed_listener *listener, void *data);
void feed_destroy(struct feed *feed);

/* Lets the feed use the context's fallbacks. */
void feed_allow_fallback(struct feed *feed);

/* Puts a new feed where `original` is, with `item` in place of the item that plays there. */
void feed_resume_from(struct feed *feed, const struct feed *original, const struct item *item);

void feed_reconfigure(struct feed *feed);

/* Starts to look for the next item, unless that has been done. */
void feed_prepare(struct feed *feed);

/* Looks for the item before or after the one that plays, as the next. */
void feed_turn(struct feed *feed, bool backwards);

/* For a synced lineup: what is due by the wall clock now comes next, urgently. */
void feed_resync(struct feed *feed);

/* The next item if it is open, or NULL. Valid until the loop goes on. */
const struct item *feed_peek(const struct feed *feed);

/* The item that feed_peek() gave has started to play. */
void feed_take(struct feed *feed);

/* No next item will come until something changes. */
bool feed_is_dry(const struct feed *feed);
bool feed_is_searching(const struct feed *feed);

/* Why a feed is dry, for whoever asked to play it. False if it only had a palette to load. */
bool feed_explain(const struct feed *feed, struct error *error);

void feed_each_problem(const struct feed *feed,
		       void (*visit)(void *data, const struct problem *problem), void *data);

#endif
