/* The playlists that the settings name, and which of them plays on an output at a time. */
#ifndef FLIPBOOK_PLAYLIST_SCHEDULE_H
#define FLIPBOOK_PLAYLIST_SCHEDULE_H

#include <time.h>

#include "daemon/playlist/overrides.h"

/* The playlists that have no section. Those of the conf's sections follow, in their order. */
enum builtin_playlist {
	PLAYLIST_COMMAND_LINE, /* may be NULL */
	PLAYLIST_ANIMATION,
	PLAYLIST_SHUTDOWN, /* may be NULL, as may the next two */
	PLAYLIST_INTRO,
	PLAYLIST_OUTRO,
	PLAYLIST_DEFAULT,
	BUILTIN_PLAYLISTS,
};

struct schedule {
	const struct config *config;
	bool is_shutdown; /* [animation] shutdown stands in for [animation] file */
	size_t count;
	struct playlist *playlists[];
};

struct choice {
	struct playlist *playlist; /* NULL for a stop */
	enum reason reason;
	bool is_on; /* the screen's power */
};

/*
 * `config` must outlive it. `files` are the command line's, or NULL. Equal playlists are one
 * object, also with those of `previous`, which may be NULL; so a pointer tells whether a playlist
 * changed.
 */
struct schedule *schedule_create(const struct config *config, struct playlist *files,
				 const struct schedule *previous);
void schedule_destroy(struct schedule *schedule);

/* What plays on an output at a time, and why. With no `overrides`, what the settings alone say. */
struct choice schedule_choose(const struct schedule *schedule, const struct overrides *overrides,
			      const char *output, time_t time);

/* The first time after `now` at which a choice may change, or else `limit`. */
time_t schedule_next_change(const struct schedule *schedule, time_t now, time_t limit);

/* Whether any choice depends on the time. */
bool schedule_has_times(const struct schedule *schedule);

#define FALLBACK_COUNT 2

/* What to play while nothing in the chosen playlist can, the best first. */
struct playlist *schedule_fallback(const struct schedule *schedule, size_t index);

#endif
