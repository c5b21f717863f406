#include "daemon/player/timeline.h"

#include "common/macros.h"

/* Deadlines are clamped to 63 years, so that sums of times cannot overflow. */
#define HORIZON 2e18

static int64_t frame_count(const struct timeline *timeline)
{
	return (int64_t)timeline->info->frames;
}

static int64_t pass_ms(const struct media_info *info)
{
	return info->starts_ms[info->frames];
}

void timeline_init(struct timeline *timeline, const struct media_info *info, double speed,
		   unsigned plays, int64_t start)
{
	*timeline = (struct timeline){
		.info = info,
		.speed = speed,
		.anchor_time = start,
		.end_step = plays ? plays * (int64_t)info->frames : NEVER,
	};
}

size_t timeline_frame(const struct timeline *timeline, int64_t step)
{
	return (size_t)(step % frame_count(timeline));
}

int64_t timeline_deadline(const struct timeline *timeline, int64_t step)
{
	const int64_t *starts = timeline->info->starts_ms;
	int64_t anchor = timeline->anchor_step;
	int64_t passes = step / frame_count(timeline) - anchor / frame_count(timeline);
	int64_t within =
		starts[timeline_frame(timeline, step)] - starts[timeline_frame(timeline, anchor)];
	double ms = (double)passes * (double)pass_ms(timeline->info) + (double)within;
	double offset = ms * MILLISECOND / timeline->speed;

	return timeline->anchor_time + (int64_t)MAX(-HORIZON, MIN(offset, HORIZON));
}

bool timeline_waits(const struct timeline *timeline, int64_t step)
{
	return timeline->info->waits && timeline->info->waits[timeline_frame(timeline, step)];
}

static bool waits_for_ever(const struct timeline *timeline, int64_t step)
{
	const int64_t *start = &timeline->info->starts_ms[timeline_frame(timeline, step)];

	return timeline_waits(timeline, step) && start[0] == start[1];
}

/* The furthest step, up to `limit`, that is reached from `from` with no input. */
static int64_t furthest_step(const struct timeline *timeline, int64_t from, int64_t limit)
{
	limit = MIN(limit, timeline->end_step - 1);
	if (media_is_still(timeline->info))
		return MIN(limit, frame_count(timeline) - 1);
	if (!timeline->info->waits)
		return limit;

	for (int64_t step = from; step < MIN(limit, from + frame_count(timeline)); step++) {
		if (waits_for_ever(timeline, step))
			return step;
	}
	return limit;
}

int64_t timeline_step_at(const struct timeline *timeline, int64_t from, int64_t time)
{
	/* If a pass takes no time, go no further than one pass. */
	int64_t last = pass_ms(timeline->info) ? NEVER / 2 : from + frame_count(timeline);
	int64_t step = from, stride = 1;

	/* An exponential search: cheap when on time, and still quick when a year late. */
	for (; step + stride <= last && timeline_deadline(timeline, step + stride) <= time;
	     stride *= 2)
		step += stride;
	for (; stride > 0; stride /= 2) {
		if (step + stride <= last && timeline_deadline(timeline, step + stride) <= time)
			step += stride;
	}
	return MAX(from, furthest_step(timeline, from, step));
}

int64_t timeline_next_deadline(const struct timeline *timeline, int64_t step)
{
	if (furthest_step(timeline, step, step + 1) <= step)
		return NEVER;
	return timeline_deadline(timeline, step + 1);
}

int64_t timeline_end(const struct timeline *timeline, int64_t step)
{
	bool at_last = timeline_next_deadline(timeline, step) == NEVER;

	if (timeline->end_step == NEVER || !at_last || waits_for_ever(timeline, step))
		return NEVER;
	return timeline_deadline(timeline, timeline->end_step);
}

void timeline_anchor(struct timeline *timeline, int64_t step, int64_t time)
{
	timeline->anchor_step = step;
	timeline->anchor_time = time;
}

void timeline_set_speed(struct timeline *timeline, int64_t step, double speed, int64_t now)
{
	double shown_for = (double)(now - timeline_deadline(timeline, step));

	shown_for = MAX(-HORIZON, MIN(shown_for * timeline->speed / speed, HORIZON));
	timeline_anchor(timeline, step, now - (int64_t)shown_for);
	timeline->speed = speed;
}

void timeline_set_plays(struct timeline *timeline, int64_t step, unsigned plays, int64_t now)
{
	int64_t frames = frame_count(timeline);
	int64_t end_step = plays ? MAX(plays, step / frames + 1) * frames : NEVER;

	/* A file that had finished goes on from now, and does not catch up. */
	if (end_step > timeline->end_step && timeline_end(timeline, step) < now)
		timeline_anchor(timeline, step + 1, now);
	timeline->end_step = end_step;
}
