/* The files that one path stands for: itself, a folder's, or those that its wildcards match. */
#ifndef FLIPBOOK_PLAYLIST_LISTING_H
#define FLIPBOOK_PLAYLIST_LISTING_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/*
 * A file's name is empty for the path itself, and otherwise relative to it. A name that starts with
 * a slash was matched by wildcards, and takes the place of the path's last part.
 */
#define LISTED_NAME_SIZE 512

struct listing {
	bool expands_wildcards, enters_subfolders;
	int watch_fd; /* for path_watch_add(), or -1 */
	/* May be NULL. In no order. A path that cannot be listed is visited too, so that opening it
	 * says why. */
	void (*visit)(void *data, const char *name);
	void *data;
	size_t limit; /* it stops after this many files; 0 for no limit */

	/* Results, which add up over several runs. */
	size_t files, subfolders_skipped;
	bool is_remote; /* on a file system whose changes inotify may not see */
	int failure;    /* an errno that made it incomplete, or 0 */
};

/* Blocks. */
void listing_run(struct listing *listing, const char *path);

/* The whole path of a listed name. False if it is too long. */
bool listing_path(const char *path, const char *name, char whole[PATH_MAX]);

/* Hidden files, unfinished downloads, and what desktops and sync programs leave behind. */
bool name_is_passed_over(const char *name);

#endif
