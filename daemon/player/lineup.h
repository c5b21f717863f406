/* A list of files and folders to play, and how. It stands on its own, and never changes. */
#ifndef FLIPBOOK_PLAYER_LINEUP_H
#define FLIPBOOK_PLAYER_LINEUP_H

#include "daemon/config/config.h"

struct lineup_entry {
	char *path;       /* with a descriptor, only what to call it */
	int fd;           /* or -1 */
	int64_t duration; /* or DURATION_ONCE */
};

struct lineup {
	unsigned references;
	char *playlist; /* its name, or NULL if it is none */
	enum order order;
	enum sync sync;
	int64_t fade;
	size_t count;
	struct lineup_entry entries[];
};

/* Empty, with room for `room` calls of lineup_add(), which must come before any other use. */
struct lineup *lineup_create(size_t room);

/* Owns `fd`, even when it fails. A relative path starts at the working directory. */
bool lineup_add(struct lineup *lineup, const char *path, int fd, int64_t duration);

struct lineup *lineup_from_paths(char *const *paths, size_t count);
struct lineup *lineup_from_playlist(const struct playlist_config *playlist);

struct lineup *lineup_ref(struct lineup *lineup);
void lineup_unref(struct lineup *lineup);

/* Either may be NULL. */
bool lineup_equals(const struct lineup *a, const struct lineup *b);

#endif
