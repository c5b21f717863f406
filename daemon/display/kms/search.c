#include "daemon/display/kms/search.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "daemon/display/describe.h"
#include "daemon/display/kms/head.h"
#include "daemon/display/kms/mode.h"
#include "daemon/display/kms/route.h"

/* What one step works with. */
struct step {
	struct kms_search *search;
	struct card *card;
	const struct connector *connector;
	const struct commit_ops *ops;
	struct buffer buffer; /* the tests need one; it becomes the pipe's first */
	struct pipe *pipe;
	int failure; /* an errno that no other route or format can get around */
	bool layout_is_stale;
};

void kms_search_restart(struct kms_search *search)
{
	*search = (struct kms_search){ .target = search->target,
				       .mode = search->target,
				       .previous = search->previous };
}

static size_t step_size(const struct kms_search *search)
{
	return (size_t)search->mode.hdisplay * search->mode.vdisplay * search->pixel_bytes;
}

static void note_refusal(struct kms_search *search, const struct kms_format *format, int failure)
{
	snprintf(search->last_refusal, sizeof(search->last_refusal),
		 "the driver refuses %s in %s: %s", mode_name(mode_summary(&search->mode)).text,
		 format->name, strerror(failure));
	if (!*search->first_refusal)
		memcpy(search->first_refusal, search->last_refusal, sizeof(search->first_refusal));
}

static void step_down(struct kms_search *search, const struct connector *connector,
		      uint32_t formats)
{
	const struct kms_format *smaller = kms_format_below(formats, search->pixel_bytes);
	const drmModeModeInfo *lesser = smaller ? NULL : mode_below(connector, &search->mode);

	search->has_stepped_down = true;
	search->refused_crtcs = 0;
	search->pixel_bytes = smaller ? smaller->pixel.bytes : 0;
	if (lesser) {
		search->mode = *lesser;
	} else if (!smaller && search->doubts_atomic && !search->legacy) {
		/* Some drivers offer atomic modesetting, and then refuse whatever it asks. */
		kms_search_restart(search);
		search->legacy = true;
	} else if (!smaller) {
		search->exhausted = true;
	}
}

void kms_search_reject(struct kms_search *search, const struct pipe *pipe)
{
	note_refusal(search, pipe->format, pipe->refusal);
	if (is_memory_shortage(pipe->refusal))
		search->missed_size = step_size(search);
	else
		search->refused_crtcs |= pipe->route.crtc.bit;
}

/* Together with the card's other outputs, since they share its bandwidth and clocks. */
static int test(const struct step *step, const struct route *route)
{
	const struct card *card = step->card;
	struct commit commits[LAYOUT_MAX_CRTCS];
	size_t count = 0;

	if (!step->ops->test)
		return 0;
	for (const struct head *head = card->heads; head; head = head->next) {
		if (head->pipe && head->pipe->ops == step->ops)
			commits[count++] = (struct commit){ .route = &head->pipe->route,
							    .fb_id = head->pipe->buffers[0].fb_id };
	}
	commits[count++] = (struct commit){ .route = route, .fb_id = step->buffer.fb_id };

	int failure = step->ops->test(card->node.fd, card->layout, commits, count);
	/* EBUSY says nothing about the choice. A real commit that gets it is retried. */
	return failure == EBUSY ? 0 : failure;
}

static bool has_atomic_pipe(const struct card *card)
{
	for (const struct head *head = card->heads; head; head = head->next) {
		if (head->pipe && head->pipe->ops == &atomic_ops)
			return true;
	}
	return false;
}

static void refuse(struct step *step, enum refused_request request, const struct route *route,
		   const struct kms_format *format, int failure)
{
	refusals_add(&step->card->refusals, request, step->connector->name, route, format, failure);
	note_refusal(step->search, format, failure);
	if (failure == ENOMEM || failure == ENODEV || failure == EACCES)
		step->failure = failure;
}

static void refuse_buffer(struct step *step, const struct route *route,
			  const struct kms_format *format)
{
	int failure = errno;

	refuse(step, REFUSED_BUFFER, route, format, failure);
	step->failure = failure;
}

static void try_format(struct step *step, const struct route *route,
		       const struct kms_format *format)
{
	int fd = step->card->node.fd;

	if (!step->buffer.handle && !buffer_init(&step->buffer, fd, route->mode.hdisplay,
						 route->mode.vdisplay, format->pixel.bytes)) {
		refuse_buffer(step, route, format);
		return;
	}
	if (!buffer_set_format(&step->buffer, fd, format)) {
		refuse(step, REFUSED_BUFFER, route, format, errno);
		return;
	}

	int failure = test(step, route);
	if (failure == ENOENT && layout_has_lost_connector(step->card->layout, fd)) {
		step->layout_is_stale = true;
		step->failure = failure;
		return;
	}
	if (failure) {
		step->search->doubts_atomic |= failure != ENOMEM && !has_atomic_pipe(step->card);
		refuse(step, REFUSED_TEST, route, format, failure);
		return;
	}
	step->pipe = pipe_create(step->card, step->connector, route, step->ops, &step->buffer);
	if (!step->pipe)
		refuse_buffer(step, route, format);
}

static void try_routes(struct step *step, const struct route_options *options)
{
	const struct kms_search *search = step->search;

	for (size_t i = 0; i < options->count; i++) {
		struct route route = { step->connector->id, *options->items[i].crtc,
				       *options->items[i].plane, search->mode };
		uint32_t formats = route.plane.formats & kms_formats_of_size(search->pixel_bytes);

		if (search->refused_crtcs & route.crtc.bit)
			continue;
		while (formats && !step->pipe && !step->failure) {
			const struct kms_format *format = kms_format_first(formats);

			formats &= ~kms_format_bit(format);
			try_format(step, &route, format);
		}
	}
	buffer_finish(&step->buffer, step->card->node.fd);
}

/* False if the step is to be taken again, now that there is more room. */
static bool accept_shortage(struct kms_search *search, int fd)
{
	if (search->previous.handle && step_size(search) <= search->expected_size) {
		buffer_finish(&search->previous, fd);
		return false;
	}
	search->missed_size = step_size(search);
	return true;
}

struct pipe *kms_search_step(struct kms_search *search, struct card *card,
			     const struct connector *connector)
{
	struct step step = { search, card, connector, search->legacy ? &legacy_ops : card->ops };
	struct route_options options;

	route_list(card, connector, &options);
	if (!search->pixel_bytes)
		search->pixel_bytes = kms_format_first(options.formats)->pixel.bytes;
	if (!search->missed_size || step_size(search) < search->missed_size)
		try_routes(&step, &options);

	if (step.pipe) {
		/* Another CRTC, plane or format of the first step is as good as the first choice.
		 */
		if (!search->has_stepped_down)
			*search->first_refusal = '\0';
		step.pipe->previous = search->previous;
		search->previous = (struct buffer){ 0 };
	} else if (step.layout_is_stale) {
		/* The same step is taken again after the look. */
		card->needed = MAX(card->needed, LOOK_CACHED);
	} else if (step.failure == ENODEV || step.failure == EACCES) {
		card_lose(card, step.failure);
	} else if (!is_memory_shortage(step.failure) || accept_shortage(search, card->node.fd)) {
		step_down(search, connector, options.formats);
	}
	if (search->exhausted)
		buffer_finish(&search->previous, card->node.fd);
	return step.pipe;
}
