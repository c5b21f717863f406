/* A shortage of video memory, and the way back to the best format and mode. */
#include "tests/unit/display/kms-rig.h"

/* Of 640x360, with the card's padding. */
#define FULL_BUFFER ((640 * 4 + 64) * 360)
#define SLACK (FULL_BUFFER / 16)
#define HOUR 3600

static struct fake_connector *const monitor = &fake.connectors[0];

static bool has_full_colour(void)
{
	return viewer.count == 1 && output_info(viewer.outputs[0])->format.bytes == 4 &&
	       shows(monitor, 640, 360) && viewer_is_asleep();
}

static void light_short_of_memory(void)
{
	fake.memory = FULL_BUFFER * 3 / 2;
	rig_light(1);
	assert_true(viewer_describes("RGB565"));
}

static void skip_until_asleep(void)
{
	for (int seconds = 0; !viewer_is_asleep(); seconds++) {
		assert_true(seconds < 300);
		rig_skip_time(1);
	}
}

static void the_best_format_returns_without_blanking_the_monitor(void **state)
{
	light_short_of_memory();
	fake.memory = FULL_BUFFER * 5 / 2 + SLACK;
	run_until(has_full_colour());
	assert_int_equal(monitor->crtc->full_modesets, 1);
	assert_int_equal(fake.buffers, OUTPUT_BUFFERS);
	assert_true(viewer_describes("\"fallback\":null"));
}

static void the_best_format_returns_where_only_its_own_buffers_fit(void **state)
{
	light_short_of_memory();
	fake.memory = FULL_BUFFER * 2 + SLACK;
	run_until(has_full_colour());
	assert_int_equal(fake.buffers, OUTPUT_BUFFERS);
}

static void a_better_mode_returns_though_the_best_format_never_fits(void **state)
{
	fake.memory = FULL_BUFFER * 2 / 3;
	rig_light(1);
	assert_true(shows(monitor, 320, 200));
	fake.memory = FULL_BUFFER * 3 / 2;
	run_until(shows(monitor, 640, 360));
	assert_true(viewer_describes("RGB565"));
}

static void a_shortage_that_lasts_never_disturbs_a_still_and_lets_it_sleep(void **state)
{
	light_short_of_memory();

	unsigned allocations = fake.allocations;
	skip_until_asleep();
	assert_true(fake.allocations > allocations);
	assert_int_equal(fake.commits, 0);
	assert_int_equal(viewer.added, 1);
	assert_int_equal(fake.buffers, OUTPUT_BUFFERS);
}

static void after_that_a_flip_brings_another_try_when_one_is_due(void **state)
{
	light_short_of_memory();
	skip_until_asleep();
	for (int hour = 0; hour < 20; hour++) {
		unsigned allocations = fake.allocations;

		rig_skip_time(HOUR);
		assert_int_equal(fake.allocations, allocations);
		for (int flip = 0; flip < 5; flip++)
			present_and_wait(viewer.outputs[0]);
		assert_in_range(fake.allocations - allocations, 1, OUTPUT_BUFFERS);
	}
	fake.memory = UINT32_MAX;
	rig_skip_time(HOUR);
	assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
	run_until(has_full_colour());
}

static void so_does_taking_the_card_back(void **state)
{
	light_short_of_memory();
	skip_until_asleep();
	display_release(viewer.display);
	fake.memory = UINT32_MAX;
	display_acquire(viewer.display);
	run_until(has_full_colour());
}

static void a_screen_that_is_powered_off_is_not_lit_by_a_try(void **state)
{
	light_short_of_memory();
	output_set_power(viewer.outputs[0], false);
	fake.memory = UINT32_MAX;
	skip_until_asleep();
	assert_null(monitor->crtc);

	output_set_power(viewer.outputs[0], true);
	assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
	run_until(has_full_colour());
}

static void a_screen_with_no_memory_at_all_is_tried_for_as_long_as_it_takes(void **state)
{
	fake.memory = 0;
	rig_start();
	for (int minute = 0; minute < 30; minute++) {
		unsigned allocations = fake.allocations;

		run_until(viewer_describes("\"reason\":\"the driver refuses"));
		rig_skip_time(60);
		run_until(fake.allocations > allocations);
	}
	fake.memory = UINT32_MAX;
	rig_skip_time(60);
	run_until(shows(monitor, 640, 360) || shows(monitor, 320, 200));
}

static bool has_settled_for_16_bits(void)
{
	return viewer.count == 1 && output_info(viewer.outputs[0])->format.bytes == 2 &&
	       shows(monitor, 640, 360);
}

static void a_shortage_that_only_a_commit_shows_is_tried_ever_more_rarely(void **state)
{
	struct surface surface;

	fake.max_pinned_size = FULL_BUFFER - 1;
	rig_start();
	for (int hour = 0; hour < 24; hour++) {
		run_until(has_settled_for_16_bits() &&
			  output_back_buffer(viewer.outputs[0], &surface) >= 0);
		present_and_wait(viewer.outputs[0]);
		run_until(has_settled_for_16_bits());
		rig_skip_time(HOUR);
	}
	/* Each try makes two outputs: the one that is refused, and the one that works. */
	assert_in_range(viewer.added / 2, 3, 7);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(the_best_format_returns_without_blanking_the_monitor),
		rig_test(the_best_format_returns_where_only_its_own_buffers_fit),
		rig_test(a_better_mode_returns_though_the_best_format_never_fits),
		rig_test(a_shortage_that_lasts_never_disturbs_a_still_and_lets_it_sleep),
		rig_test(after_that_a_flip_brings_another_try_when_one_is_due),
		rig_test(so_does_taking_the_card_back),
		rig_test(a_screen_that_is_powered_off_is_not_lit_by_a_try),
		rig_test(a_screen_with_no_memory_at_all_is_tried_for_as_long_as_it_takes),
		rig_test(a_shortage_that_only_a_commit_shows_is_tried_ever_more_rarely),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
