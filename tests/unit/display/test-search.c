/* The search for a CRTC, a plane, a format and a mode that the driver accepts. */
#include <drm_fourcc.h>
#include <errno.h>

#include "tests/unit/display/kms-rig.h"

static struct fake_connector *const monitor = &fake.connectors[0];

/* No refused choice may have cost a commit, or an output that was drawn in vain. */
static void light_at_first_attempt(unsigned outputs)
{
	rig_light(outputs);
	assert_int_equal(fake.refused_commits, 0);
	assert_int_equal(viewer.added, outputs);
	assert_int_equal(fake.buffers, outputs * OUTPUT_BUFFERS);
	assert_int_equal(fake.blobs, 0);
}

static void a_format_that_is_offered_is_used(void **state)
{
	fake.formats[1] = DRM_FORMAT_RGB888;
	rig_light(1);
	assert_int_equal(output_info(viewer.outputs[0])->format.bytes, 3);
}

static void a_format_that_does_not_fit_gives_way_to_a_smaller_one(void **state)
{
	struct surface surface;

	fake.max_buffer_size = 640 * 360 * 3;
	rig_light(1);
	assert_true(shows(monitor, 640, 360) && viewer_describes("RGB565"));
	assert_true(output_front_buffer(viewer.outputs[0], &surface));
	assert_int_equal(surface.stride, 640 * 2 + 64);
}

static void a_mode_that_is_refused_gives_way_to_a_lesser_one(void **state)
{
	fake.max_clock = monitor->modes[1].clock;
	light_at_first_attempt(1);
	assert_true(viewer_describes("\"mode\":\"640x360@50\",\"format\":\"XRGB8888\""));
}

static void a_mode_that_legacy_modesetting_refuses_gives_way_to_a_lesser_one(void **state)
{
	fake.lacks_atomic = true;
	fake.max_clock = monitor->modes[1].clock;
	rig_light(1);
	assert_true(viewer_describes("\"mode\":\"640x360@50\",\"format\":\"XRGB8888\""));
}

static void a_monitor_whose_every_mode_is_refused_is_tried_again(void **state)
{
	fake.max_buffer_size = 0;
	rig_start();
	run_until(viewer_describes("the driver refuses 320x200@60 in RGB565"));
	fake.max_buffer_size = UINT32_MAX;
	run_until(shows(monitor, 640, 360));
}

static void a_monitor_moves_to_the_crtc_that_can_drive_its_mode(void **state)
{
	fake.max_widths[0] = fake.max_widths[1] = 320;
	light_by_firmware(monitor, 0, 2);
	light_at_first_attempt(1);
	assert_true(shows(monitor, 640, 360) && viewer_describes("XRGB8888"));
	assert_ptr_equal(monitor->crtc, &fake.crtcs[2]);
	assert_false(fake.crtcs[0].active);
}

static void legacy_modesetting_tries_each_crtc_before_a_lesser_mode(void **state)
{
	fake.lacks_atomic = true;
	fake.max_widths[0] = 320;
	rig_light(1);
	assert_true(shows(monitor, 640, 360) && viewer_describes("XRGB8888"));
}

static void the_larger_monitor_gets_the_only_crtc_that_can_drive_it(void **state)
{
	struct fake_connector *large = fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);

	large->modes[0] = fake_mode(800, 480, 60, DRM_MODE_TYPE_PREFERRED);
	monitor->possible_crtcs = large->possible_crtcs = 3;
	fake.max_widths[1] = 640;
	light_by_firmware(monitor, 0, 0);
	light_by_firmware(large, 1, 1);
	light_at_first_attempt(2);
	assert_true(shows(monitor, 640, 360) && shows(large, 800, 480));
}

static void a_better_mode_is_not_worth_the_only_crtc_of_another_monitor(void **state)
{
	struct fake_connector *other = fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);

	monitor->possible_crtcs = 3;
	other->possible_crtcs = 2;
	fake.max_widths[0] = 320;
	light_at_first_attempt(2);
	assert_true(shows(monitor, 320, 200) && shows(other, 640, 360));
}

static void monitors_are_tested_together_against_a_limit_that_they_share(void **state)
{
	struct fake_connector *other = fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);

	fake.max_total_clock = monitor->modes[0].clock + other->modes[2].clock;
	light_at_first_attempt(2);
	assert_true(shows(monitor, 640, 360) && shows(other, 320, 200));
	run_until(viewer_is_asleep());
}

static void a_monitor_that_is_past_that_limit_in_any_mode_costs_no_commit(void **state)
{
	fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);
	fake.max_total_clock = monitor->modes[0].clock;
	light_at_first_attempt(1);
	assert_true(viewer_describes("the driver refuses 320x200@60 in RGB565"));
}

static void a_monitor_that_is_turned_off_does_not_count_against_that_limit(void **state)
{
	light_by_firmware(fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort), 1, 0);
	viewer.disabled = "DP-2";
	fake.max_total_clock = monitor->modes[0].clock;
	light_at_first_attempt(1);
	assert_true(shows(monitor, 640, 360));
}

static void another_plane_is_tried(void **state)
{
	monitor->possible_crtcs = 1;
	fake.shares_primaries = fake.planes[0].is_refused = true;
	light_at_first_attempt(1);
	assert_true(shows(monitor, 640, 360) && viewer_describes("XRGB8888"));
}

static void a_crtc_gets_its_own_primary_plane_where_any_would_fit(void **state)
{
	monitor->possible_crtcs = 2;
	fake.shares_primaries = true;
	light_at_first_attempt(1);
	assert_int_equal(monitor->crtc->plane_offset, 0);
}

static void another_format_of_32_bits_is_tried_before_one_of_16(void **state)
{
	fake.formats[2] = DRM_FORMAT_XBGR8888;
	fake.refused_format = DRM_FORMAT_XRGB8888;
	light_at_first_attempt(1);
	assert_true(viewer_describes("\"format\":\"XBGR8888\",\"fallback\":null"));
}

static void a_step_down_is_explained_by_the_first_refusal(void **state)
{
	fake.max_clock = monitor->modes[2].clock;
	rig_light(1);
	assert_true(viewer_describes("\"fallback\":\"the driver refuses 640x360@60 in XRGB8888: "));
}

static void a_release_ends_a_search_that_is_under_way(void **state)
{
	viewer.disabled = "HDMI-A-1";
	rig_start();
	viewer.disabled = NULL;
	fake.max_clock = monitor->modes[2].clock;
	display_reconfigure(viewer.display);
	while (!fake.allocations)
		event_base_loop(viewer.base, EVLOOP_ONCE);
	assert_true(display_is_probing(viewer.display));

	display_release(viewer.display);
	assert_int_equal(fake.buffers, 0);
	run_until(viewer_is_asleep());
	assert_false(display_is_probing(viewer.display));
	display_acquire(viewer.display);
	run_until(shows(monitor, 320, 200));
}

static void a_connector_that_has_just_vanished_costs_another_no_step(void **state)
{
	fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort)->status = DRM_MODE_DISCONNECTED;
	rig_light(1);
	run_until(viewer_is_asleep());

	fake.connectors[1].type = 0;
	viewer.mode = (struct mode){ 320, 200 };
	display_reconfigure(viewer.display);
	run_until(shows(monitor, 320, 200));
	assert_true(viewer_describes("atomic flips") && viewer_describes("XRGB8888"));
	assert_true(viewer_describes_verbosely("\"refused\":[]"));
}

static void enoent_is_a_refusal_while_every_connector_exists(void **state)
{
	fake.atomic_failure = ENOENT;
	rig_light(1);
	assert_true(viewer_describes("legacy flips"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(a_format_that_is_offered_is_used),
		rig_test(a_format_that_does_not_fit_gives_way_to_a_smaller_one),
		rig_test(a_mode_that_is_refused_gives_way_to_a_lesser_one),
		rig_test(a_mode_that_legacy_modesetting_refuses_gives_way_to_a_lesser_one),
		rig_test(a_monitor_whose_every_mode_is_refused_is_tried_again),
		rig_test(a_monitor_moves_to_the_crtc_that_can_drive_its_mode),
		rig_test(legacy_modesetting_tries_each_crtc_before_a_lesser_mode),
		rig_test(the_larger_monitor_gets_the_only_crtc_that_can_drive_it),
		rig_test(a_better_mode_is_not_worth_the_only_crtc_of_another_monitor),
		rig_test(monitors_are_tested_together_against_a_limit_that_they_share),
		rig_test(a_monitor_that_is_past_that_limit_in_any_mode_costs_no_commit),
		rig_test(a_monitor_that_is_turned_off_does_not_count_against_that_limit),
		rig_test(another_plane_is_tried),
		rig_test(a_crtc_gets_its_own_primary_plane_where_any_would_fit),
		rig_test(another_format_of_32_bits_is_tried_before_one_of_16),
		rig_test(a_step_down_is_explained_by_the_first_refusal),
		rig_test(a_release_ends_a_search_that_is_under_way),
		rig_test(a_connector_that_has_just_vanished_costs_another_no_step),
		rig_test(enoent_is_a_refusal_while_every_connector_exists),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
