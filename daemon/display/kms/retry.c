#include "daemon/display/kms/retry.h"

#include "daemon/base/timer.h"
#include "daemon/display/kms/head.h"

/* Most shortages end when the previous program exits, so the first tries come soon. */
#define FIRST_DELAY SECOND
/* A longer delay sets no timer and waits for a flip, so that a still gets to sleep. */
#define LONGEST_TIMER (32 * SECOND)
#define LONGEST_DELAY (3600 * SECOND)

/* A new search can blank the screen and gain nothing, so each multiplies the delay by this. */
#define SEARCH_DELAY_FACTOR 16
#define LONGEST_SEARCH_DELAY (LONGEST_DELAY * 24 * 365)

#define PROBE_WIDTH 1024
#define PROBE_PIXEL_BYTES 4

/* Allocates only the difference, since the present buffers will be freed for the larger ones. */
static bool has_room(const struct pipe *pipe, size_t size)
{
	const struct output_info *info = &pipe->output.info;
	size_t held = (size_t)info->width * (size_t)info->height * info->format.bytes;
	uint32_t rows = (uint32_t)((size - held) / (PROBE_WIDTH * PROBE_PIXEL_BYTES) + 1);
	struct buffer probes[OUTPUT_BUFFERS] = { 0 };
	int fd = pipe->card->node.fd;
	bool fits = true;

	for (size_t i = 0; fits && i < OUTPUT_BUFFERS; i++)
		fits = buffer_init(&probes[i], fd, PROBE_WIDTH, rows, PROBE_PIXEL_BYTES);
	for (size_t i = 0; i < OUTPUT_BUFFERS; i++)
		buffer_finish(&probes[i], fd);
	return fits;
}

static bool is_short_of_memory(const struct head *head)
{
	return head->wanted && head->search.missed_size && (head->pipe || head->search.exhausted);
}

/* A pipe is replaced only between commits. One that is powered off has no need to be. */
static bool must_wait(const struct pipe *pipe)
{
	return pipe && (!pipe->output.powered || pipe_is_committing(pipe));
}

bool retry_is_worthwhile(const struct card *card, struct head *head)
{
	struct retry *retry = &head->retry;
	bool due = card->retaken || (retry->at && retry->at <= clock_now());

	if (!is_short_of_memory(head) || !due || must_wait(head->pipe))
		return false;
	retry->at = 0;
	if (!head->pipe) {
		retry->delay = MIN(retry->delay * 2, LONGEST_TIMER);
		return true;
	}
	if (has_room(head->pipe, head->search.missed_size)) {
		retry->delay = MIN(retry->delay * SEARCH_DELAY_FACTOR, LONGEST_SEARCH_DELAY);
		return true;
	}
	retry->delay = MAX(retry->delay, MIN(retry->delay * 2, LONGEST_DELAY));
	return false;
}

void retry_plan(struct card *card)
{
	int64_t now = clock_now(), wake_at = NEVER;

	for (struct head *head = card->heads; head; head = head->next) {
		struct retry *retry = &head->retry;

		if (!is_short_of_memory(head))
			continue;
		/* With no pipe there are no flips to wait for. */
		retry->delay = MAX(head->pipe ? retry->delay : MIN(retry->delay, LONGEST_TIMER),
				   FIRST_DELAY);
		if (!retry->at)
			retry->at = now + retry->delay;
		if (head->pipe)
			head->pipe->retry_at = retry->at;
		if (retry->delay <= LONGEST_TIMER && (retry->at > now || !must_wait(head->pipe)))
			wake_at = MIN(wake_at, retry->at);
	}
	timer_set(card->timer, wake_at);
}
