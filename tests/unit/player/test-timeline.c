#include "tests/unit/unit.h"

#include "daemon/player/lateness.h"
#include "daemon/player/timeline.h"

#define START (1000 * SECOND)
#define AT(ms) (START + (ms)*MILLISECOND)

/* Frames of 30, 70 and 20 ms. */
static const struct media_info uneven = { "", 3, (int64_t[]){ 0, 30, 100, 120 } };

static struct timeline make(const struct media_info *info, double speed, unsigned plays)
{
	struct timeline timeline;

	timeline_init(&timeline, info, speed, plays, START);
	return timeline;
}

static void deadlines_are_sums_of_delays(void **state)
{
	struct timeline timeline = make(&uneven, 1, 0);

	assert_int_equal(timeline_next_deadline(&timeline, 0), AT(30));
	assert_int_equal(timeline_next_deadline(&timeline, 2), AT(120));
	assert_int_equal(timeline_next_deadline(&timeline, 4), AT(220));
	assert_int_equal(timeline_frame(&timeline, 4), 1);
}

static void a_year_at_an_odd_speed_does_not_drift(void **state)
{
	struct timeline timeline = make(&uneven, 3, 0);
	int64_t passes = INT64_C(365) * 24 * 3600 * 25, year = passes * 40 * MILLISECOND;

	assert_in_range(timeline_deadline(&timeline, passes * 3), START + year - 100,
			START + year + 100);
	assert_int_equal(timeline_step_at(&timeline, 0, START + year + MILLISECOND), passes * 3);
}

static void the_step_at_a_time_agrees_with_the_deadlines(void **state)
{
	struct timeline timeline = make(&uneven, 0.7, 0);

	for (int64_t step = 1; step < 500; step++) {
		int64_t due = timeline_deadline(&timeline, step);

		assert_int_equal(timeline_step_at(&timeline, 0, due), step);
		assert_int_equal(timeline_step_at(&timeline, 0, due - 1), step - 1);
	}
}

static void the_last_frame_stays(void **state)
{
	struct timeline timeline = make(&uneven, 1, 2);

	assert_int_equal(timeline_step_at(&timeline, 0, AT(99999)), 5);
	assert_int_equal(timeline_next_deadline(&timeline, 5), NEVER);
	assert_int_equal(timeline_end(&timeline, 4), NEVER);
	assert_int_equal(timeline_end(&timeline, 5), AT(240));
}

static void a_still_has_no_deadline(void **state)
{
	const struct media_info one = { "", 1, (int64_t[]){ 0, 100 } };
	struct timeline timeline = make(&one, 1, 0);

	assert_int_equal(timeline_next_deadline(&timeline, 0), NEVER);
	assert_int_equal(timeline_step_at(&timeline, 0, AT(5000)), 0);
}

static void only_zero_delays_make_a_still_of_the_last_frame(void **state)
{
	const struct media_info instant = { "", 3, (int64_t[]){ 0, 0, 0, 0 } };
	struct timeline timeline = make(&instant, 1, 0);

	assert_int_equal(timeline_step_at(&timeline, 0, START), 2);
	assert_int_equal(timeline_next_deadline(&timeline, 2), NEVER);
}

static void input_is_awaited_for_ever_only_without_a_delay(void **state)
{
	const struct media_info asking = { "", 4, (int64_t[]){ 0, 50, 100, 100, 150 },
					   (bool[]){ false, true, true, false } };
	struct timeline timeline = make(&asking, 1, 0);

	assert_true(timeline_waits(&timeline, 1));
	assert_int_equal(timeline_next_deadline(&timeline, 1), AT(100));
	assert_int_equal(timeline_step_at(&timeline, 0, AT(5000)), 2);
	assert_int_equal(timeline_next_deadline(&timeline, 2), NEVER);
	assert_int_equal(timeline_step_at(&timeline, 3, AT(5000)), 6);
}

static void a_new_speed_applies_to_what_is_left_of_the_frame(void **state)
{
	struct timeline timeline = make(&uneven, 1, 0);

	timeline_set_speed(&timeline, 1, 2, AT(60));
	assert_int_equal(timeline_next_deadline(&timeline, 1), AT(80));
	assert_int_equal(timeline_next_deadline(&timeline, 2), AT(90));
}

static void more_plays_go_on_from_now(void **state)
{
	struct timeline timeline = make(&uneven, 1, 1);

	timeline_set_plays(&timeline, 2, 0, AT(9000));
	assert_int_equal(timeline_next_deadline(&timeline, 2), AT(9000));
}

static void fewer_plays_finish_the_pass(void **state)
{
	struct timeline timeline = make(&uneven, 1, 0);

	timeline_set_plays(&timeline, 7, 1, AT(280));
	assert_int_equal(timeline_step_at(&timeline, 7, AT(9000)), 8);
}

static void lateness_forgets_all_but_its_window(void **state)
{
	struct lateness lateness = { 0 };

	lateness_record(&lateness, SECOND);
	for (int i = 1; i <= LATENESS_WINDOW; i++)
		lateness_record(&lateness, i * MILLISECOND / 2);

	struct lateness_summary summary = lateness_summarize(&lateness);
	assert_float_equal(summary.p50_ms, 256, 0.001);
	assert_float_equal(summary.p99_ms, 507, 0.001);
	assert_float_equal(summary.max_ms, 512, 0.001);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(deadlines_are_sums_of_delays),
		cmocka_unit_test(a_year_at_an_odd_speed_does_not_drift),
		cmocka_unit_test(the_step_at_a_time_agrees_with_the_deadlines),
		cmocka_unit_test(the_last_frame_stays),
		cmocka_unit_test(a_still_has_no_deadline),
		cmocka_unit_test(only_zero_delays_make_a_still_of_the_last_frame),
		cmocka_unit_test(input_is_awaited_for_ever_only_without_a_delay),
		cmocka_unit_test(a_new_speed_applies_to_what_is_left_of_the_frame),
		cmocka_unit_test(more_plays_go_on_from_now),
		cmocka_unit_test(fewer_plays_finish_the_pass),
		cmocka_unit_test(lateness_forgets_all_but_its_window),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
