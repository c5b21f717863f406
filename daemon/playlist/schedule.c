#include "daemon/playlist/schedule.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/playlist/when.h"

static struct playlist *find_equal(const struct schedule *schedule, const struct playlist *playlist)
{
	for (size_t i = 0; schedule && i < schedule->count; i++) {
		if (playlist_equals(schedule->playlists[i], playlist))
			return schedule->playlists[i];
	}
	return NULL;
}

/* Owns `playlist`, and is false if that is NULL. */
static bool append(struct schedule *schedule, const struct schedule *previous,
		   struct playlist *playlist)
{
	struct playlist *equal = find_equal(schedule, playlist);

	if (!equal)
		equal = find_equal(previous, playlist);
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

/* The first that holds of those that the output names; if it names none, the last that holds. */
static const struct playlist_config *find_section(const struct config *config, const char *output,
						  time_t time)
{
	const struct string_list *names = &config_output(config, output)->playlists;

	for (size_t i = 0; i < names->count; i++) {
		const struct playlist_config *playlist = config_playlist(config, names->items[i]);

		if (playlist && when_holds(&playlist->when, &playlist->except, time))
			return playlist;
	}
	for (size_t i = config->playlist_count; names->count == 0 && i-- > 0;) {
		const struct playlist_config *playlist = &config->playlists[i];

		if (when_holds(&playlist->when, &playlist->except, time) &&
		    is_for_any_output(config, playlist))
			return playlist;
	}
	return NULL;
}

struct playlist *schedule_fallback(const struct schedule *schedule, size_t index)
{
	struct playlist *const *playlists = schedule->playlists;

	if (index > 0)
		return playlists[PLAYLIST_DEFAULT];
	if (schedule->is_shutdown && playlists[PLAYLIST_SHUTDOWN])
		return playlists[PLAYLIST_SHUTDOWN];
	return playlists[PLAYLIST_ANIMATION];
}

struct choice schedule_choose(const struct schedule *schedule, const struct overrides *overrides,
			      const char *output, time_t time)
{
	const struct config *config = schedule->config;
	enum power power = overrides ? overrides->power : POWER_AS_SCHEDULED;
	bool is_on = power == POWER_AS_SCHEDULED
			     ? when_holds(&config->power_on, &config->power_except, time)
			     : power == POWER_ON;

	for (enum reason reason = 0; overrides && reason < OVERRIDE_COUNT; reason++) {
		if (overrides->slots[reason].is_set)
			return (struct choice){ overrides->slots[reason].playlist, reason, is_on };
	}

	struct playlist *files = schedule->playlists[PLAYLIST_COMMAND_LINE];
	if (files)
		return (struct choice){ files, REASON_COMMAND_LINE, is_on };

	const struct playlist_config *section = find_section(config, output, time);
	if (section)
		return (struct choice){
			schedule->playlists[BUILTIN_PLAYLISTS + (section - config->playlists)],
			REASON_PLAYLIST, is_on
		};
	return (struct choice){ schedule_fallback(schedule, 0),
				config->playlist_count ? REASON_NO_PLAYLIST_NOW : REASON_ANIMATION,
				is_on };
}

time_t schedule_next_change(const struct schedule *schedule, time_t now, time_t limit)
{
	const struct config *config = schedule->config;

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
