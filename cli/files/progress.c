#include "cli/files/files.h"

#include <unistd.h>

#include "common/clock.h"

#define INTERVAL (100 * MILLISECOND)

void progress_show(struct progress *progress, double fraction)
{
	int64_t now = clock_now();

	if (now < progress->next_time)
		return;
	/* The first call only starts the clock, so quick work shows nothing. */
	if (progress->next_time && isatty(STDERR_FILENO)) {
		fprintf(stderr, "\r%s: %3d%%", progress->activity, (int)(fraction * 100));
		progress->visible = true;
	}
	progress->next_time = now + INTERVAL;
}

void progress_finish(struct progress *progress)
{
	if (progress->visible)
		fputs("\r\033[K", stderr);
	progress->visible = false;
}
