#include "daemon/display/kms/look.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

struct look_job {
	struct card *card;
	int fd; /* its own, since the card may be closed meanwhile */
	bool probe;
	bool as_master;
	struct layout *layout;
	int failure;
};

static void look_work(void *data)
{
	struct look_job *job = data;

	job->layout = layout_read(job->fd, job->probe);
	job->failure = errno;
}

static void look_done(void *data)
{
	struct look_job *job = data;
	struct card *card = job->card;

	card->job = NULL;
	if (!job->layout) {
		card_lose(card, job->failure ? job->failure : EIO);
		return;
	}
	layout_destroy(card->layout);
	card->layout = job->layout;
	job->layout = NULL;
	card->layout_is_fresh = true;
	card->layout_is_ours = job->as_master;
	event_active(card->node.changed, 0, 0);
}

static void look_destroy(void *data)
{
	struct look_job *job = data;

	if (job->fd >= 0)
		close(job->fd);
	layout_destroy(job->layout);
	free(job);
}

void look_start(struct card *card, enum look look)
{
	static const struct job_type type = { look_work, look_done, look_destroy };
	struct look_job *job = malloc(sizeof(*job));

	if (job) {
		*job = (struct look_job){ card, fcntl(card->node.fd, F_DUPFD_CLOEXEC, 0),
					  look == LOOK_PROBE, card->master };
		card->job = job_start(card->node.display->jobs, &type, job);
	}
	if (!card->job)
		card_lose(card, errno);
}

void look_cancel(struct card *card)
{
	if (card->job)
		card->needed = LOOK_PROBE;
	job_cancel(card->job);
	card->job = NULL;
}
