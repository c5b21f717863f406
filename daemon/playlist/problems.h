/* A playlist's bad files, each remembered until it changes. */
#ifndef FLIPBOOK_PLAYLIST_PROBLEMS_H
#define FLIPBOOK_PLAYLIST_PROBLEMS_H

#include "daemon/playlist/scan.h"

enum problem_kind {
	PROBLEM_SKIPPED,
	PROBLEM_FLAWED,  /* it plays nevertheless */
	PROBLEM_COPYING, /* it is not reported, and is tried again soon */
};

struct problem {
	char *path, *cause;
	enum problem_kind kind;
	uint64_t path_hash, stamp;
	int64_t retry_at; /* or NEVER */
};

/* Sorted by path_hash. Starts as all zeroes. */
struct problems {
	struct problem *items;
	size_t count;
};

void problems_finish(struct problems *problems);

/* Copies `problem` over any that its path had. False if it was known already. */
bool problems_note(struct problems *problems, const struct problem *problem);
/* NULL if the file has none. */
const struct problem *problems_find(const struct problems *problems, const char *path);
void problems_clear(struct problems *problems, const char *path);

/* Tells a scan of the problems, and which files to leave out at `now`. False without memory. */
bool problems_copy_to_scan(const struct problems *problems, struct scan *scan, int64_t now);

/* Forgets the files that the scan found changed or gone. */
void problems_update_from_scan(struct problems *problems, const struct scan *scan);

/* Makes the files that were being copied due for another try. */
void problems_retry_copying(struct problems *problems);

/* The first time after `now` at which a file is due for another try, or NEVER. */
int64_t problems_next_retry(const struct problems *problems, int64_t now);

#endif
