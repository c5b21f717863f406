#include "daemon/playlist/wall.h"

#include <stdlib.h>

/* Keeps the sum of the lengths in range, whatever delays the files claim. */
#define MAX_LENGTH (7 * 24 * 3600 * SECOND)

static int compare_stamps(const void *a, const void *b)
{
	uint64_t x = ((const struct candidate *)a)->stamp, y = ((const struct candidate *)b)->stamp;

	return (x > y) - (x < y);
}

void wall_inherit_lengths(struct batch *batch, struct batch *older)
{
	if (!older->count)
		return;

	qsort(older->candidates, older->count, sizeof(struct candidate), compare_stamps);
	for (size_t i = 0; i < batch->count; i++) {
		const struct candidate *same = bsearch(&batch->candidates[i], older->candidates,
						       older->count, sizeof(*same), compare_stamps);

		if (same && same->pass_ms >= 0)
			batch->candidates[i].pass_ms = same->pass_ms;
	}
}

static int64_t length_of(const struct candidate *candidate, const struct playlist *playlist,
			 double speed)
{
	int64_t duration = playlist->entries[candidate->place.entry].duration;

	if (candidate->pass_ms < 0)
		return 0;
	if (duration != DURATION_ONCE)
		return duration;
	if (candidate->pass_ms == 0)
		return STILL_DURATION;
	return (int64_t)MIN((double)candidate->pass_ms * MILLISECOND / speed, (double)MAX_LENGTH);
}

static void arrange_round(struct batch *batch, enum order order, uint64_t round)
{
	if (order != ORDER_SHUFFLE || batch->round.number == round)
		return;

	batch->round.number = round;
	for (size_t i = 0; i < batch->count; i++)
		place_set_shuffle_key(&batch->candidates[i].place, order, round);
	batch_sort(batch, false);
}

struct candidate *wall_locate(struct batch *batch, const struct playlist *playlist, double speed,
			      int64_t time, int64_t *start, int64_t *length)
{
	int64_t total = 0;

	for (size_t i = 0; i < batch->count; i++)
		total += MIN(length_of(&batch->candidates[i], playlist, speed), NEVER - total);
	if (total == 0)
		return NULL;

	arrange_round(batch, playlist->order, (uint64_t)(time / total));
	*start = time - time % total;
	for (struct candidate *candidate = batch->candidates;; candidate++) {
		*length = length_of(candidate, playlist, speed);
		if (time - *start < *length)
			return candidate;
		*start += *length;
	}
}
