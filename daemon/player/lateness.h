/* How late the most recent frames were. */
#ifndef FLIPBOOK_PLAYER_LATENESS_H
#define FLIPBOOK_PLAYER_LATENESS_H

#include <stdint.h>

#define LATENESS_WINDOW 1024

/* Starts as all zeroes. */
struct lateness {
	uint32_t microseconds[LATENESS_WINDOW];
	uint64_t count;
};

struct lateness_summary {
	double p50_ms, p99_ms, max_ms;
};

void lateness_record(struct lateness *lateness, int64_t late);
struct lateness_summary lateness_summarize(const struct lateness *lateness);

#endif
