/* One output on a card: a route, its two buffers, and the commit in flight. */
#ifndef FLIPBOOK_DISPLAY_KMS_PIPE_H
#define FLIPBOOK_DISPLAY_KMS_PIPE_H

#include "daemon/display/kms/buffer.h"
#include "daemon/display/kms/card.h"
#include "daemon/display/output.h"

struct pipe {
	struct output output;
	struct card *card;
	struct route route;
	struct buffer buffers[OUTPUT_BUFFERS];
	const struct commit_ops *ops;
	struct event *timer;

	struct commit commit; /* the last one; its serial is 0 unless its event is awaited */
	int result;
	int64_t busy_delay;
	unsigned failures; /* since the last flip that worked */
	bool events_are_lost;
	bool must_repaint; /* the commit ends in a reset, not in `presented` */
	int refusal; /* the errno with which the driver has turned this mode and format down */
};

/* The output is not announced yet. NULL with errno on failure. */
struct pipe *pipe_create(struct card *card, const struct connector *connector,
			 const struct route *route, const struct kms_format *format);

/* Turns the CRTC off, if the card is ours. */
void pipe_destroy(struct pipe *pipe);

/* Takes a flip event, which may be another pipe's or long out of date. */
void pipe_handle_event(struct pipe *pipe, uint64_t serial);

#endif
