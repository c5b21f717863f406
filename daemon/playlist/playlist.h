/* A list of files and folders, and how to play them. */
#ifndef FLIPBOOK_PLAYLIST_PLAYLIST_H
#define FLIPBOOK_PLAYLIST_PLAYLIST_H

#include <stdatomic.h>

#include "common/clock.h"
#include "daemon/config/config.h"

/* How long a still shows in a list that gives no duration. */
#define STILL_DURATION (10 * SECOND)

/* Whether a file that came as a descriptor follows its path. Scans move it on, from any thread. */
enum following {
	FOLLOWING_NO,
	FOLLOWING_ASKED,
	FOLLOWING_WATCHING, /* the path was found to be that file, with `first_stamp` */
	FOLLOWING_PATH,     /* it has changed since, and the descriptor is no longer used */
};

struct playlist_entry {
	char *path;
	int fd;           /* or -1 */
	int64_t duration; /* or DURATION_ONCE */
	_Atomic enum following following;
	_Atomic uint32_t first_stamp;
	_Atomic uint32_t missing_until; /* in monotonic seconds; after it a new file is unrelated */
};

/* The descriptor to read, or -1 for the path. */
static inline int playlist_entry_fd(const struct playlist_entry *entry)
{
	return entry->following == FOLLOWING_PATH ? -1 : entry->fd;
}

struct playlist {
	unsigned references;
	char *name; /* of its section in the conf, or NULL */
	enum order order;
	enum sync sync;
	int64_t fade;
	bool subfolders;
	bool plays_once; /* an intro or an outro */
	bool is_empty;   /* it is known to have nothing to play now; set by the players */
	size_t count;
	struct playlist_entry entries[];
};

/* Empty, with room for `room` calls of playlist_add(). */
struct playlist *playlist_create(size_t room);

/* Owns `fd`, even when it fails. A relative path starts at the working directory. */
bool playlist_add(struct playlist *playlist, const char *path, int fd, int64_t duration);

struct playlist *playlist_from_paths(char *const *paths, size_t count);
struct playlist *playlist_from_config(const struct playlist_config *config);

/* These three accept NULL. */
struct playlist *playlist_ref(struct playlist *playlist);
void playlist_unref(struct playlist *playlist);
bool playlist_equals(const struct playlist *a, const struct playlist *b);

/* Whether a path would play. Any folder passes, since it may be filled later. Blocks. */
bool playlist_check_path(const char *path, enum rendering rendering, struct error *error);

#endif
