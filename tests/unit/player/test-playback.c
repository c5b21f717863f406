#include "tests/unit/unit.h"

#include "daemon/player/deck.h"

#define START (1000 * SECOND)
#define AT(ms) (START + (ms)*MILLISECOND)

/* Time needs no pixels, so these have no decoder; their own reference keeps them from free(). */
static const struct fgif_info twice = { .plays = 2 };
static struct clip moving = { .info = &twice, .rhythm = { 3, (int64_t[]){ 0, 100, 200, 300 } } };
static struct clip still = { .info = &twice, .rhythm = { 1, (int64_t[]){ 0, 100 } } };
static struct reel moving_reel = { 1, &moving }, still_reel = { 1, &still };

static struct playback begin(struct item item, struct reel *previous, int loop)
{
	struct playback playback;

	playback_start(&playback, &item, previous, &(struct pace){ 1, loop }, START);
	return playback;
}

static int64_t end_of(struct item item, int loop)
{
	struct playback playback = begin(item, NULL, loop);
	int64_t end = playback_planned_end(&playback);

	playback_finish(&playback);
	return end;
}

static void an_item_lasts_as_its_settings_say(void **state)
{
	struct item alone = { &moving_reel, .is_alone = true };

	assert_int_equal(end_of(alone, LOOP_FOREVER), NEVER);
	assert_int_equal(end_of(alone, LOOP_AS_FILE), AT(600));
	assert_int_equal(end_of(alone, 5), AT(1500));
	assert_int_equal(end_of((struct item){ &moving_reel }, 5), AT(300));
	assert_int_equal(end_of((struct item){ &moving_reel, 750 * MILLISECOND }, 1), AT(750));
	assert_int_equal(end_of((struct item){ &still_reel }, 1), AT(10000));
}

static void a_fade_ticks_and_ends_within_its_item(void **state)
{
	struct playback playback =
		begin((struct item){ &moving_reel, .fade = SECOND }, &still_reel, 0);

	assert_int_equal(playback_next_change(&playback), START + SECOND / 60);
	playback_advance(&playback, AT(75));
	assert_float_equal(playback_fade_left(&playback), 0.75, 0.001);
	playback_advance(&playback, AT(300));
	assert_null(playback.outgoing);
	assert_int_equal(still_reel.references, 1);
	playback_finish(&playback);
}

static struct deck playing_deck(void)
{
	struct deck deck;

	deck_init(&deck, NULL, &(struct pace){ 1, LOOP_FOREVER }, START);
	deck.playing = begin((struct item){ &moving_reel, .is_alone = true }, NULL, LOOP_FOREVER);
	deck_set_seen(&deck, true, START);
	return deck;
}

/* Plans at `now`, expects a frame and its deadline, and shows it. Returns the frames dropped. */
static int64_t expect_cue(struct deck *deck, int64_t now, size_t frame, int64_t due)
{
	struct cue cue = { 0 };

	assert_true(deck_plan(deck, now, &cue));
	assert_int_equal(playback_frame(&cue.playback), frame);
	assert_int_equal(cue.due, due);
	deck_commit(deck, &cue, MAX(now, due));
	playback_finish(&cue.playback);
	return cue.dropped;
}

static void a_late_deck_drops_frames_and_keeps_its_beat(void **state)
{
	struct deck deck = playing_deck();

	assert_int_equal(expect_cue(&deck, AT(1), 1, AT(100)), 0);
	assert_int_equal(expect_cue(&deck, AT(750), 1, AT(200)), 5);
	assert_int_equal(expect_cue(&deck, AT(751), 2, AT(800)), 0);
	deck_finish(&deck);
}

static void time_stands_still_while_paused_or_unseen(void **state)
{
	struct deck deck = playing_deck();
	struct cue cue = { 0 };

	deck_set_paused(&deck, true, AT(40));
	assert_false(deck_plan(&deck, AT(500), &cue));
	deck_set_seen(&deck, false, AT(600));
	deck_set_paused(&deck, false, AT(700));
	assert_false(deck_plan(&deck, AT(800), &cue));
	deck_set_seen(&deck, true, AT(1000));
	expect_cue(&deck, AT(1000), 1, AT(1060));
	deck_finish(&deck);
}

static void a_seek_keeps_a_pause_and_gives_the_frame_its_whole_time(void **state)
{
	struct deck deck = playing_deck();

	deck_step(&deck, -1, AT(40));
	expect_cue(&deck, AT(50), 2, AT(50));
	assert_int_equal(deck_state(&deck, AT(60)), DECK_PAUSED);
	deck_set_paused(&deck, false, AT(1000));
	expect_cue(&deck, AT(1000), 0, AT(1100));
	deck_finish(&deck);
}

static void a_repaint_rides_on_a_frame_that_is_near(void **state)
{
	struct deck deck = playing_deck();

	deck.must_repaint = true;
	expect_cue(&deck, AT(10), 1, AT(100));
	deck_set_pace(&deck, &(struct pace){ 0.01, LOOP_FOREVER }, AT(100));
	deck.must_repaint = true;
	expect_cue(&deck, AT(110), 1, AT(110));
	deck_finish(&deck);
}

static void a_slip_moves_the_beat(void **state)
{
	struct deck deck = playing_deck();
	struct cue cue = { 0 };

	assert_true(deck_plan(&deck, AT(2050), &cue));
	cue_slip(&cue, 1);
	deck_commit(&deck, &cue, AT(3000));
	playback_finish(&cue.playback);
	expect_cue(&deck, AT(3000), 2, AT(3100));
	deck_finish(&deck);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_item_lasts_as_its_settings_say),
		cmocka_unit_test(a_fade_ticks_and_ends_within_its_item),
		cmocka_unit_test(a_late_deck_drops_frames_and_keeps_its_beat),
		cmocka_unit_test(time_stands_still_while_paused_or_unseen),
		cmocka_unit_test(a_seek_keeps_a_pause_and_gives_the_frame_its_whole_time),
		cmocka_unit_test(a_repaint_rides_on_a_frame_that_is_near),
		cmocka_unit_test(a_slip_moves_the_beat),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
