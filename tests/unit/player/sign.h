/* The players on two virtual outputs, in the made-up world of the rig. */
#ifndef FLIPBOOK_TESTS_PLAYER_SIGN_H
#define FLIPBOOK_TESTS_PLAYER_SIGN_H

#include "daemon/player/player.h"
#include "tests/unit/playlist/rig.h"

#define ONE "virtual-1"
#define TWO "virtual-2"

extern struct players *players;

/* A line for each item's event on the first output since the start, as "1200 started a". */
extern char sign_events[4096];

void sign_start(const char *conf);
void sign_end(void);
int sign_teardown(void **state);

/* The settings that sign_start() would make of `conf`. */
struct config *sign_config(const char *conf);
bool sign_set(enum change_kind kind, const char *assignment);

enum reply {
	REPLY_NONE,
	REPLY_OK,
	REPLY_ERROR
};

/* `reply` is set when the play is done. */
void sign_play(const char *output, const char *name, int64_t duration, enum reply *reply);
void sign_move(const char *output, struct move move);

struct screen_status sign_status(const char *output);
const char *sign_file(const char *output);

/* The colour that an output shows: for a fake file, `first` plus the frame. */
uint32_t sign_color(const char *output);

#endif
