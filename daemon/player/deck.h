/*
 * Decides which picture comes next and when. It works in two steps, since a picture is decoded and
 * drawn ahead of its time: deck_plan() names a cue and changes nothing, and deck_commit() is told
 * when that cue has gone to the screen. So `playing` is always what can be seen, and a command
 * only has to note its order and have the cue planned again.
 */
#ifndef FLIPBOOK_PLAYER_DECK_H
#define FLIPBOOK_PLAYER_DECK_H

#include "daemon/player/feed.h"

enum cue_kind {
	CUE_FRAME, /* the next picture of the same item */
	CUE_SLIP,  /* as far as decoding got in catching up; time goes on from there */
	CUE_ITEM,
	CUE_SEEK,
	CUE_CONTINUE,
	CUE_REPAINT,
};

struct cue {
	enum cue_kind kind;
	struct playback playback;
	int64_t due;
	int64_t dropped; /* frames that it passes over */
};

enum deck_state {
	DECK_PLAYING,
	DECK_PAUSED,
	DECK_WAITING,
	DECK_FINISHED,
	DECK_STOPPED
};

struct deck {
	struct feed *feed; /* not owned; NULL for a deck that shows the background */
	struct pace pace;
	struct playback playing;
	bool is_paused, is_seen, is_closing;
	int64_t held_since; /* time stands still while paused or unseen; else NEVER */

	/* Orders that wait for their cue. */
	bool must_repaint, must_skip, must_seek, must_continue;
	size_t wanted_frame;
};

void deck_init(struct deck *deck, struct feed *feed, const struct pace *pace, int64_t now);
void deck_finish(struct deck *deck);

/* `cue` must hold nothing. False if no picture is to come as things stand. */
bool deck_plan(const struct deck *deck, int64_t now, struct cue *cue);
void deck_commit(struct deck *deck, const struct cue *cue, int64_t now);

/* Whether a later picture than the cue's is due already. */
bool cue_is_overtaken(const struct cue *cue, int64_t now);

/* Gives up catching up, and settles for an earlier frame of the cue's pass. */
void cue_slip(struct cue *cue, size_t frame);

/* Has the feed open the next item when the time is right. Call it before each plan. */
void deck_look_ahead(struct deck *deck);

void deck_set_seen(struct deck *deck, bool seen, int64_t now);
void deck_set_paused(struct deck *deck, bool paused, int64_t now);
void deck_set_pace(struct deck *deck, const struct pace *pace, int64_t now);
void deck_seek(struct deck *deck, size_t frame);
void deck_step(struct deck *deck, int64_t frames, int64_t now);
void deck_skip(struct deck *deck, bool backwards);
void deck_continue(struct deck *deck);

/* Lets the present pass end, and plays nothing after it. */
void deck_close(struct deck *deck, int64_t now);

/* When a closed deck has played out; NEVER if that is not in sight. */
int64_t deck_end(const struct deck *deck);

bool deck_has_orders(const struct deck *deck);
enum deck_state deck_state(const struct deck *deck, int64_t now);

#endif
