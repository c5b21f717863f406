#include "daemon/playlist/schedule.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/period.h"
#include "daemon/playlist/when.h"

/* An intro and an outro are never one object, since each needs a player of its own. */
static struct playlist *find_equal(const struct schedule *schedule, const struct playlist *playlist,
				   size_t index)
{
	for (size_t i = 0; schedule && playlist && i < schedule->count; i++) {
		if (playlist_equals(schedule->playlists[i], playlist) &&
		    (i == index || !playlist->plays_once))
			return schedule->playlists[i];
	}
	return NULL;
}

/* Owns `playlist`, and is false if that is NULL. */
static bool append(struct schedule *schedule, const struct schedule *previous,
		   struct playlist *playlist)
{
	struct playlist *equal = find_equal(schedule, playlist, schedule->count);

	if (!equal)
		equal = find_equal(previous, playlist, schedule->count);
	schedule->playlists[schedule->count++] = playlist_ref(equal ? equal : playlist);

	bool exists = playlist;
	playlist_unref(playlist);
	return exists;
}

static bool append_path(struct schedule *schedule, const struct schedule *previous, char *path,
			bool plays_once)
{
	struct playlist *playlist = path ? playlist_from_paths(&path, 1) : NULL;

	if (playlist)
		playlist->plays_once = plays_once;
	return append(schedule, previous, playlist) || !path;
}

struct schedule *schedule_create(const struct config *config, struct playlist *files,
				 const struct schedule *previous)
{
	size_t count = BUILTIN_PLAYLISTS + config->playlist_count;
	struct schedule *schedule = calloc(1, sizeof(*schedule) + count * sizeof(void *));
	if (!schedule)
		return NULL;

	schedule->config = config;
	schedule->is_shutdown = previous && previous->is_shutdown;
	append(schedule, previous, playlist_ref(files));

	bool ok = append_path(schedule, previous, config->animation.file, false) &&
		  append_path(schedule, previous, config->animation.shutdown, false) &&
		  append_path(schedule, previous, config->animation.intro, true) &&
		  append_path(schedule, previous, config->animation.outro, true) &&
		  append_path(schedule, previous, config->default_animation, false);
	for (size_t i = 0; ok && i < config->playlist_count; i++)
		ok = append(schedule, previous, playlist_from_config(&config->playlists[i]));
	if (ok)
		return schedule;
	schedule_destroy(schedule);
	return NULL;
}

void schedule_destroy(struct schedule *schedule)
{
	for (size_t i = 0; schedule && i < schedule->count; i++)
		playlist_unref(schedule->playlists[i]);
	free(schedule);
}

static bool output_names(const struct output_config *output, const char *playlist)
{
	for (size_t i = 0; i < output->playlists.count; i++) {
		if (strcmp(output->playlists.items[i], playlist) == 0)
			return true;
	}
	return false;
}

/* Whether a playlist is for the outputs that name none. An empty section is for no output. */
static bool is_for_any_output(const struct config *config, const struct playlist_config *playlist)
{
	if (playlist->items.count == 0 && playlist->when.count == 0)
		return false;
	for (size_t i = 0; i < config->output_count; i++) {
		if (output_names(&config->outputs[i].config, playlist->name))
			return false;
	}
	return !output_names(&config->display, playlist->name);
}

static bool is_always(const struct when *when)
{
	for (size_t i = 0; i < when->count; i++) {
		if (period_equals(&when->periods[i], &period_always))
			return true;
	}
	return false;
}

static bool is_never(const struct when *when)
{
	for (size_t i = 0; i < when->count; i++) {
		if (when->periods[i].weekdays)
			return false;
	}
	return when->count;
}

static bool may_play(const struct playlist_config *playlist, time_t time)
{
	if (time >= FIRST_VALID_TIME)
		return when_holds(&playlist->when, &playlist->except, time);
	return (!playlist->when.count || is_always(&playlist->when)) &&
	       !is_always(&playlist->except);
}

static bool is_powered(const struct config *config, time_t time)
{
	if (time >= FIRST_VALID_TIME)
		return when_holds(&config->power_on, &config->power_except, time);
	return !is_never(&config->power_on) && !is_always(&config->power_except);
}

const struct playlist_config *schedule_next_section(const struct config *config, const char *output,
						    time_t time, size_t *rank)
{
	const struct string_list *names = &config_output(config, output)->playlists;

	while (*rank < (names->count ? names->count : config->playlist_count)) {
		size_t i = (*rank)++;
		const struct playlist_config *playlist =
			names->count ? config_playlist(config, names->items[i])
				     : &config->playlists[config->playlist_count - 1 - i];

		if (playlist && may_play(playlist, time) &&
		    (names->count || is_for_any_output(config, playlist)))
			return playlist;
	}
	return NULL;
}

static struct playlist *playlist_of(const struct schedule *schedule,
				    const struct playlist_config *section)
{
	return schedule->playlists[BUILTIN_PLAYLISTS + (section - schedule->config->playlists)];
}

static bool choose_section(const struct schedule *schedule, const char *output, time_t time,
			   struct choice *choice)
{
	const struct config *config = schedule->config;
	size_t rank = 0;
	const struct playlist_config *first = schedule_next_section(config, output, time, &rank),
				     *next = first;

	if (!first)
		return false;
	while (next && playlist_of(schedule, next)->is_empty)
		next = schedule_next_section(config, output, time, &rank);
	choice->section = next ? next : first;
	choice->empty = choice->section == first ? NULL : first;
	choice->wanted = playlist_of(schedule, choice->section);
	return true;
}

static struct playlist *animation_of(const struct schedule *schedule)
{
	struct playlist *shutdown = schedule->playlists[PLAYLIST_SHUTDOWN];

	return schedule->is_shutdown && shutdown ? shutdown
						 : schedule->playlists[PLAYLIST_ANIMATION];
}

static struct choice choose_wanted(const struct schedule *schedule,
				   const struct overrides *overrides, const char *output,
				   time_t time)
{
	const struct config *config = schedule->config;
	enum power power = overrides ? overrides->power : POWER_AS_SCHEDULED;
	bool is_on = power == POWER_AS_SCHEDULED ? is_powered(config, time) : power == POWER_ON;

	for (enum reason reason = 0; overrides && reason < OVERRIDE_COUNT; reason++) {
		if (overrides->slots[reason].is_set)
			return (struct choice){ overrides->slots[reason].playlist, reason, is_on };
	}

	struct playlist *files = schedule->playlists[PLAYLIST_COMMAND_LINE];
	if (files)
		return (struct choice){ files, REASON_COMMAND_LINE, is_on };

	struct choice choice = { .reason = REASON_PLAYLIST, .is_on = is_on };
	if (choose_section(schedule, output, time, &choice))
		return choice;
	return (struct choice){ animation_of(schedule),
				config->playlist_count ? REASON_NO_PLAYLIST_NOW : REASON_ANIMATION,
				is_on };
}

struct choice schedule_choose(const struct schedule *schedule, const struct overrides *overrides,
			      const char *output, time_t time)
{
	struct choice choice = choose_wanted(schedule, overrides, output, time);
	struct playlist *const best_first[] = { choice.wanted, animation_of(schedule),
						schedule->playlists[PLAYLIST_DEFAULT] };

	choice.playlist = choice.wanted;
	for (size_t i = 0; choice.wanted && i < ARRAY_SIZE(best_first); i++) {
		if (!best_first[i]->is_empty) {
			choice.playlist = best_first[i];
			break;
		}
	}
	return choice;
}

time_t schedule_next_change(const struct schedule *schedule, time_t now, time_t limit)
{
	const struct config *config = schedule->config;

	if (now < FIRST_VALID_TIME)
		return MIN(limit, FIRST_VALID_TIME);
	limit = when_next_change(&config->power_on, &config->power_except, now, limit);
	for (size_t i = 0; i < config->playlist_count; i++)
		limit = when_next_change(&config->playlists[i].when, &config->playlists[i].except,
					 now, limit);
	return limit;
}

bool schedule_has_times(const struct schedule *schedule)
{
	const struct config *config = schedule->config;

	for (size_t i = 0; i < config->playlist_count; i++) {
		if (config->playlists[i].when.count || config->playlists[i].except.count)
			return true;
	}
	return config->power_on.count || config->power_except.count;
}
