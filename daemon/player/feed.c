#include "daemon/player/feed.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/player/search.h"

#define LEVELS (1 + FALLBACK_LEVELS)

/* Level 0 searches the feed's own lineup. Each further level is open while all before it are dry.
 */
struct feed {
	struct feed_context *context;
	const struct feed_listener *listener;
	void *data;
	bool may_fall_back;
	struct search levels[LEVELS];
	size_t level_count;
	size_t playing_level;
	bool has_played;
	struct item next;
};

static const struct feed_listener search_listener;

static bool open_level(struct feed *feed, struct lineup *lineup)
{
	struct search *search = &feed->levels[feed->level_count];

	if (!search_init(search, feed->context, lineup, &search_listener, feed)) {
		search_finish(search);
		return false;
	}
	feed->level_count++;
	return true;
}

static void close_levels(struct feed *feed, size_t first)
{
	while (feed->level_count > first)
		search_finish(&feed->levels[--feed->level_count]);
}

/* A file that loops alone plays on from memory, even when it is gone from the disk. */
static bool is_exhausted(const struct search *search)
{
	return search->state == SEARCH_DRY && !search->current.item.is_alone;
}

/* The first of the context's fallbacks that none of the first `count` levels searches. */
static struct lineup *fallback_after(const struct feed *feed, size_t count)
{
	for (size_t i = 0; feed->may_fall_back && i < FALLBACK_LEVELS; i++) {
		struct lineup *fallback = feed->context->fallbacks[i];
		size_t level = 0;

		while (level < count && !lineup_equals(feed->levels[level].lineup, fallback))
			level++;
		if (fallback && level == count)
			return fallback;
	}
	return NULL;
}

static size_t next_level(const struct feed *feed)
{
	size_t level = 0;

	while (level < feed->level_count && !feed->levels[level].next.item.reel)
		level++;
	return level;
}

static void update_next(struct feed *feed)
{
	size_t level = next_level(feed);

	feed->next = (struct item){ 0 };
	if (level == feed->level_count)
		return;
	feed->next = feed->levels[level].next.item;
	feed->next.is_fallback = level > 0;
	feed->next.is_urgent |= feed->has_played && level < feed->playing_level;
}

static void fall_back_if_needed(struct feed *feed)
{
	struct lineup *fallback = fallback_after(feed, feed->level_count);

	for (size_t level = 0; level < feed->level_count; level++) {
		if (!is_exhausted(&feed->levels[level]))
			return;
	}
	if (!fallback || feed->level_count == LEVELS)
		return;

	log_warning("nothing else can play; falling back to %s", fallback->entries[0].path);
	if (open_level(feed, fallback))
		search_start(&feed->levels[feed->level_count - 1]);
}

static void handle_changed(void *data)
{
	struct feed *feed = data;

	fall_back_if_needed(feed);
	update_next(feed);
	feed->listener->changed(feed->data);
}

static void handle_skipped(void *data, const char *path, const char *cause)
{
	struct feed *feed = data;

	feed->listener->skipped(feed->data, path, cause);
}

static const struct feed_listener search_listener = { handle_changed, handle_skipped };

struct feed *feed_create(struct feed_context *context, struct lineup *lineup,
			 const struct feed_listener *listener, void *data)
{
	struct feed *feed = calloc(1, sizeof(*feed));
	if (!feed)
		return NULL;

	feed->context = context;
	feed->listener = listener;
	feed->data = data;
	if (open_level(feed, lineup))
		return feed;
	free(feed);
	return NULL;
}

void feed_destroy(struct feed *feed)
{
	if (feed)
		close_levels(feed, 0);
	free(feed);
}

void feed_allow_fallback(struct feed *feed)
{
	feed->may_fall_back = true;
}

void feed_resume_from(struct feed *feed, const struct feed *original, const struct item *item)
{
	feed->may_fall_back = original->may_fall_back;
	feed->has_played = original->has_played;
	feed->playing_level = original->playing_level;
	while (feed->level_count < MIN(feed->playing_level + 1, original->level_count)) {
		if (!open_level(feed, original->levels[feed->level_count].lineup))
			break;
	}

	if (feed->playing_level < feed->level_count) {
		struct pick pick = original->levels[feed->playing_level].current;

		pick.item = *item;
		pick_assign(&feed->levels[feed->playing_level].current, &pick);
	}
	for (size_t level = feed->level_count; level-- > 0;) {
		const struct problems *known = &original->levels[level].problems;

		for (size_t i = 0; i < known->count; i++)
			problems_note(&feed->levels[level].problems, &known->items[i]);
		search_restart(&feed->levels[level], false);
	}
}

void feed_reconfigure(struct feed *feed)
{
	size_t kept = 1;

	while (kept < feed->level_count &&
	       lineup_equals(feed->levels[kept].lineup, fallback_after(feed, kept)))
		kept++;
	close_levels(feed, kept);
	/* Whatever takes the place of a fallback that is gone does so at once. */
	if (feed->playing_level >= kept)
		feed->playing_level = LEVELS;

	for (size_t level = 0; level < kept; level++)
		search_restart(&feed->levels[level], false);
	update_next(feed);
}

void feed_prepare(struct feed *feed)
{
	for (size_t level = 0; level < feed->level_count; level++) {
		if (feed->levels[level].state == SEARCH_UNASKED)
			search_start(&feed->levels[level]);
	}
}

void feed_turn(struct feed *feed, bool backwards)
{
	if (feed->playing_level >= feed->level_count)
		return;

	struct search *search = &feed->levels[feed->playing_level];
	if (backwards == search->backwards)
		return;
	pick_clear(&search->next);
	search_restart(search, backwards);
	update_next(feed);
}

void feed_resync(struct feed *feed)
{
	struct search *search = &feed->levels[0];

	if (search->lineup->sync != SYNC_CLOCK)
		return;
	search->current.item.wall_start = NEVER;
	pick_clear(&search->next);
	search_restart(search, false);
	update_next(feed);
}

const struct item *feed_peek(const struct feed *feed)
{
	return feed->next.reel ? &feed->next : NULL;
}

void feed_take(struct feed *feed)
{
	feed->playing_level = next_level(feed);
	feed->has_played = true;
	close_levels(feed, feed->playing_level + 1);
	for (size_t level = 0; level < feed->playing_level; level++)
		pick_clear(&feed->levels[level].current);
	search_take(&feed->levels[feed->playing_level]);
	update_next(feed);
}

bool feed_is_searching(const struct feed *feed)
{
	for (size_t level = 0; level < feed->level_count; level++) {
		if (feed->levels[level].state == SEARCH_RUNNING)
			return true;
	}
	return false;
}

bool feed_is_dry(const struct feed *feed)
{
	for (size_t level = 0; level < feed->level_count; level++) {
		if (feed->levels[level].state != SEARCH_DRY)
			return false;
	}
	return true;
}

bool feed_explain(const struct feed *feed, struct error *error)
{
	const struct search *search = &feed->levels[0];
	const struct problems *problems = &search->problems;

	if (search->failure)
		error_format(error, "cannot look for files: %s", strerror(search->failure));
	else if (search->loaded_palette)
		return false;
	else if (problems->count)
		error_format(error, "%s: %s%s", problems->items[0].path, problems->items[0].cause,
			     problems->count > 1 ? "; none of the other files plays either" : "");
	else if (search->lineup->count)
		error_format(error, "%s: holds no file to play", search->lineup->entries[0].path);
	else
		error_format(error, "it has no item");
	return true;
}

void feed_each_problem(const struct feed *feed,
		       void (*visit)(void *data, const struct problem *problem), void *data)
{
	for (size_t level = 0; level < feed->level_count; level++) {
		const struct problems *problems = &feed->levels[level].problems;

		for (size_t i = 0; i < problems->count; i++) {
			if (problems->items[i].kind != PROBLEM_UNSETTLED)
				visit(data, &problems->items[i]);
		}
	}
}
