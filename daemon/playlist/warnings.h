/* Settings that are valid, but are unlikely to show what was meant. Each warning has its cure. */
#ifndef FLIPBOOK_PLAYLIST_WARNINGS_H
#define FLIPBOOK_PLAYLIST_WARNINGS_H

#include <time.h>

#include "daemon/config/notes.h"

/* Paths that give the effective user nothing to play. Blocks. */
void warn_of_files(struct string_list *warnings, const struct config *config);

/* Playlists that never get their turn from `now` on, and hours that none covers. Blocks. */
void warn_of_playlists(struct string_list *warnings, const struct config *config, time_t now);

/* [output] sections that match none of `screens`. With no screen at all, it says nothing. */
void warn_of_outputs(struct string_list *warnings, const struct config *config,
		     const struct string_list *screens);

#endif
