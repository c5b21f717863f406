/* The way of a channel's cue: planned, decoded in slices, drawn, and flipped at its deadline. */
#ifndef FLIPBOOK_STAGE_PIPELINE_H
#define FLIPBOOK_STAGE_PIPELINE_H

#include "daemon/stage/channel.h"

static inline void channel_notify(const struct channel *channel)
{
	channel->context->listener->changed(channel->context->data);
}

/* Takes the next cue as far as it can go now. Returns when to come back, or NEVER. */
int64_t pipeline_run(struct channel *channel, int64_t now, bool may_commit);

void pipeline_drop_cue(struct channel *channel);

/* Reports the end of the item on this screen, if its start was reported. */
void pipeline_announce_end(struct channel *channel, struct screen *screen);

#endif
