/*
 * When each frame of a file is due. A step counts frames across loops: step 12 of a file of five
 * frames is frame 2 of the third pass. Every deadline is worked out from one anchor, never from
 * the deadline before it, so nothing drifts.
 */
#ifndef FLIPBOOK_PLAYER_TIMELINE_H
#define FLIPBOOK_PLAYER_TIMELINE_H

#include "media/media.h"

struct timeline {
	const struct media_info *info;
	double speed;
	int64_t anchor_step, anchor_time;
	int64_t end_step; /* the first that does not play, or NEVER */
};

/* `plays` is 0 for ever. */
void timeline_init(struct timeline *timeline, const struct media_info *info, double speed,
		   unsigned plays, int64_t start);

size_t timeline_frame(const struct timeline *timeline, int64_t step);
int64_t timeline_deadline(const struct timeline *timeline, int64_t step);

/* The last step that is due at `time`, for a player that has come as far as `from`. */
int64_t timeline_step_at(const struct timeline *timeline, int64_t from, int64_t time);

/* When the step after this one is due; NEVER if none comes by itself. */
int64_t timeline_next_deadline(const struct timeline *timeline, int64_t step);

/* When the last frame has had its time, as seen from `step`; NEVER if that is not yet known. */
int64_t timeline_end(const struct timeline *timeline, int64_t step);

bool timeline_waits(const struct timeline *timeline, int64_t step);

/* Makes `step` due at `time`. */
void timeline_anchor(struct timeline *timeline, int64_t step, int64_t time);

/* These take effect at `now`, where `step` shows. The pass that it is in is always finished. */
void timeline_set_speed(struct timeline *timeline, int64_t step, double speed, int64_t now);
void timeline_set_plays(struct timeline *timeline, int64_t step, unsigned plays, int64_t now);

#endif
