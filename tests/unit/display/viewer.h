/* The daemon's side of a display, for tests: it shows a picture on every output that is lit. */
#ifndef FLIPBOOK_TESTS_VIEWER_H
#define FLIPBOOK_TESTS_VIEWER_H

#include "common/clock.h"
#include "daemon/display/display.h"
#include "tests/unit/unit.h"

#define VIEWER_OUTPUTS 4

struct viewer {
	struct event_base *base;
	struct jobs *jobs;
	struct display *display;

	struct mode mode;     /* wished of every output */
	const char *disabled; /* an output's name */
	const char *named;    /* an output that has a section in the conf */
	uint8_t grey;         /* what the pictures are filled with */

	struct output *outputs[VIEWER_OUTPUTS]; /* in the order of their coming */
	unsigned count, added, presented, resets;
	char keys[16];
};

extern struct viewer viewer;

/* The other fields may be set beforehand. Returns once the display has been probed. */
void viewer_start(const struct device *device);
void viewer_stop(void);

/* Fills the back buffer and presents it. False if the output is not ready for that. */
bool viewer_present(struct output *output, struct rect damage);

/* Runs the loop until something has happened, or a few milliseconds have passed. */
void viewer_turn(void);
void viewer_run_for(int64_t duration);

/* Whether the loop has no timer set and nothing to do. */
bool viewer_is_asleep(void);

/* Whether display_describe() has this text anywhere. */
bool viewer_describes(const char *text);
bool viewer_describes_verbosely(const char *text);

#define run_until(condition)                                                                       \
	for (int64_t give_up = clock_now() + 30 * SECOND; !(condition); viewer_turn())             \
		if (clock_now() > give_up)                                                         \
	fail_msg("gave up waiting for %s", #condition)

#endif
