#include "tests/unit/playlist/rig.h"

#include "daemon/player/transport.h"

#define START (1000 * SECOND)
#define AT(ms) (START + (ms)*MILLISECOND)

static struct media *moving, *still;

static struct media *open_file(const char *name, int frames)
{
	enum media_failure failure;
	struct error error;

	rig_write(name, (struct fake_file){ frames, 100 });
	return media_open(&(struct media_options){ name }, &failure, &error);
}

static int set_up(void **state)
{
	int result = rig_setup(state);

	moving = open_file("moving", 3);
	still = open_file("still", 1);
	return result;
}

static int tear_down(void **state)
{
	media_unref(moving);
	media_unref(still);
	return rig_teardown(state);
}

static struct playback begin(struct item item, struct media *previous, int loop)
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
	struct item alone = { moving, .is_alone = true };

	assert_int_equal(end_of(alone, LOOP_FOREVER), NEVER);
	assert_int_equal(end_of(alone, LOOP_AS_FILE), AT(600));
	assert_int_equal(end_of(alone, 5), AT(1500));
	assert_int_equal(end_of((struct item){ moving }, 5), AT(300));
	assert_int_equal(end_of((struct item){ moving, 750 * MILLISECOND }, 1), AT(750));
	assert_int_equal(end_of((struct item){ still }, 1), AT(10000));
}

static void a_fade_ticks_and_ends_within_its_item(void **state)
{
	struct playback playback = begin((struct item){ moving, .fade = SECOND }, still, 0);

	assert_int_equal(playback_next_change(&playback), START + SECOND / 60);
	playback_advance(&playback, AT(75));
	assert_float_equal(playback_fade_left(&playback), 0.75, 0.001);
	playback_advance(&playback, AT(300));
	assert_null(playback.outgoing);
	playback_finish(&playback);
}

static struct transport playing_transport(void)
{
	struct transport transport;

	transport_init(&transport, NULL, &(struct pace){ 1, LOOP_FOREVER }, START);
	transport.playing = begin((struct item){ moving, .is_alone = true }, NULL, LOOP_FOREVER);
	transport_set_visible(&transport, true, START);
	return transport;
}

/* Plans at `now`, expects a frame and its deadline, and shows it. Returns the frames dropped. */
static int64_t expect_next(struct transport *transport, int64_t now, size_t frame, int64_t due)
{
	struct next_frame next = { 0 };

	assert_true(transport_plan(transport, now, &next));
	assert_int_equal(playback_frame(&next.playback), frame);
	assert_int_equal(next.due, due);
	transport_commit(transport, &next, MAX(now, due));
	playback_finish(&next.playback);
	return next.dropped;
}

static void a_late_transport_drops_frames_and_keeps_its_deadlines(void **state)
{
	struct transport transport = playing_transport();

	assert_int_equal(expect_next(&transport, AT(1), 1, AT(100)), 0);
	assert_int_equal(expect_next(&transport, AT(750), 1, AT(200)), 5);
	assert_int_equal(expect_next(&transport, AT(751), 2, AT(800)), 0);
	transport_finish(&transport);
}

static void time_stands_still_while_paused_or_unseen(void **state)
{
	struct transport transport = playing_transport();
	struct next_frame next = { 0 };

	transport_set_paused(&transport, true, AT(40));
	assert_false(transport_plan(&transport, AT(500), &next));
	transport_set_visible(&transport, false, AT(600));
	transport_set_paused(&transport, false, AT(700));
	assert_false(transport_plan(&transport, AT(800), &next));
	transport_set_visible(&transport, true, AT(1000));
	expect_next(&transport, AT(1000), 1, AT(1060));
	transport_finish(&transport);
}

static void a_seek_keeps_a_pause_and_gives_the_frame_its_whole_time(void **state)
{
	struct transport transport = playing_transport();

	transport_step(&transport, -1, AT(40));
	expect_next(&transport, AT(50), 2, AT(50));
	assert_int_equal(transport_state(&transport, AT(60)), PLAYER_PAUSED);
	transport_set_paused(&transport, false, AT(1000));
	expect_next(&transport, AT(1000), 0, AT(1100));
	transport_finish(&transport);
}

static void a_repaint_waits_for_a_frame_that_is_near(void **state)
{
	struct transport transport = playing_transport();

	transport.must_repaint = true;
	expect_next(&transport, AT(10), 1, AT(100));
	transport_set_pace(&transport, &(struct pace){ 0.01, LOOP_FOREVER }, AT(100));
	transport.must_repaint = true;
	expect_next(&transport, AT(110), 1, AT(110));
	transport_finish(&transport);
}

static void a_slip_moves_the_deadlines(void **state)
{
	struct transport transport = playing_transport();
	struct next_frame next = { 0 };

	assert_true(transport_plan(&transport, AT(2050), &next));
	next_frame_slip(&next, 1);
	transport_commit(&transport, &next, AT(3000));
	playback_finish(&next.playback);
	expect_next(&transport, AT(3000), 2, AT(3100));
	transport_finish(&transport);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_item_lasts_as_its_settings_say),
		cmocka_unit_test(a_fade_ticks_and_ends_within_its_item),
		cmocka_unit_test(a_late_transport_drops_frames_and_keeps_its_deadlines),
		cmocka_unit_test(time_stands_still_while_paused_or_unseen),
		cmocka_unit_test(a_seek_keeps_a_pause_and_gives_the_frame_its_whole_time),
		cmocka_unit_test(a_repaint_waits_for_a_frame_that_is_near),
		cmocka_unit_test(a_slip_moves_the_deadlines),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
