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
	struct playlist *wanted; /* NULL for a stop */
	enum reason reason;
	bool is_on;                            /* the screen's power */
	const struct playlist_config *section; /* for REASON_PLAYLIST */
	const struct playlist_config *empty;   /* the first that gave way to it, or NULL */
	struct playlist *playlist;             /* `wanted`, or while that is empty a fallback */
};

/*
 * `config` must outlive it. `files` are the command line's, or NULL. Equal playlists are one
 * object, also with those of `previous`, which may be NULL; so a pointer tells whether a playlist
 * changed.
 */
struct schedule *schedule_create(const struct config *config, struct playlist *files,
				 const struct schedule *previous);
void schedule_destroy(struct schedule *schedule);

/*
 * A clock that reads less than this, 2026-01-01, is older than this program and so is not set. The
 * screens are then lit, and only playlists that need no clock play.
 */
#define FIRST_VALID_TIME ((time_t)1767225600)

/*
 * What plays on an output at a time, and why. With no `overrides`, what the settings alone say. An
 * empty playlist gives way to the next that holds, or else to [animation] and the default.
 */
struct choice schedule_choose(const struct schedule *schedule, const struct overrides *overrides,
			      const char *output, time_t time);

/*
 * Gives an output's playlists that hold, one for each call, and then NULL. `rank` starts at 0. The
 * order is that in which the output names them; if it names none, the last defined comes first.
 */
const struct playlist_config *schedule_next_section(const struct config *config, const char *output,
						    time_t time, size_t *rank);

/* The first time after `now` at which a choice may change, or else `limit`. */
time_t schedule_next_change(const struct schedule *schedule, time_t now, time_t limit);

/* Whether any choice depends on the time. */
bool schedule_has_times(const struct schedule *schedule);

#endif
