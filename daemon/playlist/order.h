/*
 * The order of a playlist's files. It is a comparison, so the next file can be found however the
 * folders change, with no record of what has played.
 */
#ifndef FLIPBOOK_PLAYLIST_ORDER_H
#define FLIPBOOK_PLAYLIST_ORDER_H

#include "daemon/config/config.h"
#include "daemon/playlist/listing.h"

/* Where a file stands in one round through a playlist. */
struct place {
	uint64_t shuffle_key;        /* 0 in listed order */
	size_t entry;                /* in the playlist */
	char name[LISTED_NAME_SIZE]; /* as that entry's listing gives it */
};

/* 2 before 10, and letter case only to break a tie. No locale, so every machine agrees. */
int natural_compare(const char *a, const char *b);

void place_set_shuffle_key(struct place *place, enum order order, uint64_t round);
int place_compare(const struct place *a, const struct place *b);
bool place_is_same_file(const struct place *a, const struct place *b);

#endif
