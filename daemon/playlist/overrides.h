/*
 * What commands have put in place of the schedule on one output.
 *
 * Commands are numbered as they arrive, but one that has to load a file is applied later. Each slot
 * therefore remembers the serial number of its last writer and ignores older ones. The result is
 * the same in whatever order the commands are applied.
 */
#ifndef FLIPBOOK_PLAYLIST_OVERRIDES_H
#define FLIPBOOK_PLAYLIST_OVERRIDES_H

#include "daemon/playlist/playlist.h"

/* Why something plays, from the highest priority to the lowest. */
enum reason {
	REASON_OUTRO,
	REASON_INTRO,
	REASON_INTERRUPTION, /* play --for */
	REASON_STOP,
	REASON_PLAY,
	REASON_COMMAND_LINE,
	REASON_PLAYLIST,
	REASON_NO_PLAYLIST_NOW, /* [animation], though the conf has playlists */
	REASON_ANIMATION,
};

#define OVERRIDE_COUNT (REASON_PLAY + 1)

enum power {
	POWER_AS_SCHEDULED,
	POWER_ON,
	POWER_OFF
};

struct override {
	bool is_set;
	struct playlist *playlist; /* NULL for a stop */
	uint64_t serial;
};

/* Starts as all zeroes. */
struct overrides {
	struct override slots[OVERRIDE_COUNT]; /* by reason */
	int64_t interruption_length;
	int64_t interruption_end; /* on the monotonic clock */
	enum power power;
};

void overrides_copy(struct overrides *copy, const struct overrides *original);
void overrides_finish(struct overrides *overrides);

/* Whether no later command has written this slot. */
bool overrides_accept(const struct overrides *overrides, enum reason reason, uint64_t serial);

/* Fills a slot, and clears those that would hide it, except the outro. */
void overrides_set(struct overrides *overrides, enum reason reason, struct playlist *playlist,
		   uint64_t serial);

void overrides_clear(struct overrides *overrides, enum reason reason, uint64_t serial);

/* Goes back to the schedule: clears every slot except the outro. */
void overrides_revert(struct overrides *overrides, uint64_t serial);

/* Clears a slot whose time is over. */
void overrides_expire(struct overrides *overrides, enum reason reason);

#endif
