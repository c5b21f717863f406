/* Between search.c, which chooses what to try, and search-jobs.c, which tries it. */
#ifndef FLIPBOOK_PLAYER_SEARCH_PRIVATE_H
#define FLIPBOOK_PLAYER_SEARCH_PRIVATE_H

#include "daemon/player/search.h"

#define UNLUCKY_RETRY (5 * SECOND)

static inline bool search_is_synced(const struct search *search)
{
	return search->lineup->sync == SYNC_CLOCK;
}

/* Each of these two leads to one of the four below. */
void search_start_scan(struct search *search);
void search_start_load(struct search *search, struct candidate *candidate, bool only_measures);

void search_proceed(struct search *search);
void search_accept(struct search *search, struct reel *reel);
void search_conclude(struct search *search, enum search_state state);
void search_give_up(struct search *search, int failure);

#endif
