/*
 * One decode for all the screens that show the same thing. It takes each of its deck's cues through
 * decoding, drawing and, at the deadline, the flip, never keeping the loop for long.
 */
#ifndef FLIPBOOK_STAGE_CHANNEL_H
#define FLIPBOOK_STAGE_CHANNEL_H

#include "daemon/player/deck.h"
#include "daemon/stage/screen.h"

struct channel;

/* None of these may call back into a channel, other than to read it. */
struct channel_listener {
	/* One of the channel_is_ functions may give another answer. */
	void (*changed)(void *data);
	void (*item_started)(void *data, const struct channel *channel,
			     const struct screen *screen);
	void (*item_ended)(void *data, const struct channel *channel, const struct screen *screen);
	void (*item_skipped)(void *data, const struct channel *channel, const char *path,
			     const char *cause);
};

/* What all channels share. */
struct channel_context {
	struct feed_context feeds;
	int loop;
	const struct channel_listener *listener;
	void *data;
};

enum cue_phase {
	PHASE_NONE,
	PHASE_PLANNED,
	PHASE_DECODING,
	PHASE_READY,
	PHASE_WAITING
};

struct channel {
	unsigned references;
	struct channel_context *context;
	struct lineup *lineup; /* NULL: it shows the background */
	struct feed *feed;
	struct deck deck; /* after giving it an order, call channel_replan() */
	TAILQ_HEAD(, screen) screens;
	bool is_fork;
	double own_speed; /* 0: the context's */

	/* The rest is private. */
	struct event *timer;
	struct cue cue;
	enum cue_phase phase;
	int64_t decoding_since, committed_at;
	bool canvas_is_playing;   /* it still holds the picture that was committed */
	struct reel *staged_reel; /* what the screens' stale regions are measured against */
	bool staged_fade;
};

struct channel *channel_create(struct channel_context *context, struct lineup *lineup);

/* A channel at the same place with a canvas of its own, for a screen that is to go its own way. */
struct channel *channel_fork(const struct channel *original);

struct channel *channel_ref(struct channel *channel);
void channel_unref(struct channel *channel);

void channel_attach(struct channel *channel, struct screen *screen);
void channel_detach(struct channel *channel, struct screen *screen);

/* One of its screens is free to be drawn on again. */
void channel_end_flip(struct channel *channel);

/* Has it look at its screens on the loop's next turn. */
void channel_wake(struct channel *channel);
void channel_replan(struct channel *channel);

/* A screen has been damaged by something other than the picture, or has gone dark. */
void channel_repaint(struct channel *channel);

/* The context, or own_speed, has changed. */
void channel_reconfigure(struct channel *channel);

/* It has its first picture, or knows that it will get none. */
bool channel_is_ready(const struct channel *channel);

/* It is closed and has played out, or has nothing to play. */
bool channel_is_over(const struct channel *channel);

/* Every order has been carried out and can be seen. */
bool channel_is_settled(const struct channel *channel);

/* It is looking for something that would replace the picture at once. */
bool channel_is_loading(const struct channel *channel);

#endif
