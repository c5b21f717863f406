#include "daemon/player/lateness.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/macros.h"

void lateness_record(struct lateness *lateness, int64_t late)
{
	lateness->microseconds[lateness->count++ % LATENESS_WINDOW] =
		(uint32_t)MIN(MAX(late, 0) / MICROSECOND, UINT32_MAX);
}

static int compare_samples(const void *a, const void *b)
{
	uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;

	return (x > y) - (x < y);
}

/* By nearest rank. */
static double percentile_ms(const uint32_t *sorted, size_t count, size_t percent)
{
	size_t rank = (count * percent + 99) / 100;

	return rank ? sorted[rank - 1] / 1000.0 : 0;
}

struct lateness_summary lateness_summarize(const struct lateness *lateness)
{
	struct lateness copy = *lateness;
	uint32_t *samples = copy.microseconds;
	size_t count = (size_t)MIN(copy.count, LATENESS_WINDOW);

	qsort(samples, count, sizeof(*samples), compare_samples);
	return (struct lateness_summary){ percentile_ms(samples, count, 50),
					  percentile_ms(samples, count, 99),
					  percentile_ms(samples, count, 100) };
}
