/* Which connectors are lit, how, and what happens when they change. */
#include "tests/unit/display/kms-rig.h"

static struct fake_connector *const monitor = &fake.connectors[0];

static void writeback_and_non_desktop_are_left_alone_but_unknown_is_lit(void **state)
{
	monitor->status = DRM_MODE_UNKNOWNCONNECTION;
	fake_connect(1, DRM_MODE_CONNECTOR_WRITEBACK)->status = DRM_MODE_UNKNOWNCONNECTION;
	fake_connect(2, DRM_MODE_CONNECTOR_DisplayPort)->non_desktop = true;
	light_by_firmware(&fake.connectors[2], 0, 0);

	rig_light(1);
	assert_string_equal(output_info(viewer.outputs[0])->name, "HDMI-A-1");
	assert_null(fake.connectors[1].crtc);
	assert_int_equal(fake.connectors[2].crtc->fb_id, FOREIGN_FB);
	assert_true(viewer_describes("writeback") && viewer_describes("non-desktop"));
	assert_true(viewer_is_asleep());
}

static void a_lit_mode_of_the_right_size_is_kept_without_a_modeset(void **state)
{
	light_by_firmware(monitor, 2, 1);
	monitor->crtc->has_cursor = monitor->crtc->has_gamma = true;

	rig_light(1);
	assert_ptr_equal(monitor->crtc, &fake.crtcs[2]);
	assert_int_not_equal(monitor->crtc->fb_id, FOREIGN_FB);
	assert_int_equal(monitor->crtc->full_modesets, 0);
	assert_true(viewer_describes("\"mode\":\"640x360@50\""));
	assert_false(monitor->crtc->has_cursor || monitor->crtc->has_gamma);
}

static void a_lit_mode_of_a_lesser_size_is_not_kept(void **state)
{
	light_by_firmware(monitor, 0, 2);
	rig_light(1);
	assert_true(viewer_describes("\"mode\":\"640x360@60\""));
}

static void a_mode_from_the_kernel_command_line_wins(void **state)
{
	monitor->modes[2].type = DRM_MODE_TYPE_USERDEF;
	rig_light(1);
	assert_true(shows(monitor, 320, 200));
}

static void only_a_changed_wish_makes_a_new_output(void **state)
{
	viewer.mode = (struct mode){ 640, 360, 50000 };
	rig_light(1);
	assert_true(viewer_describes("\"mode\":\"640x360@50\""));
	display_reconfigure(viewer.display);
	assert_int_equal(viewer.added + viewer.resets, 1);

	viewer.mode = (struct mode){ 777, 555 };
	display_reconfigure(viewer.display);
	assert_true(viewer_describes("\"mode\":\"640x360@60\""));
	assert_int_equal(fake.buffers, OUTPUT_BUFFERS);
}

static void an_edid_that_comes_late_and_unannounced_is_found(void **state)
{
	monitor->has_edid = false;
	monitor->modes[0] = fake_mode(320, 200, 60, 0);
	monitor->mode_count = 1;
	rig_light(1);
	assert_true(shows(monitor, 320, 200));

	monitor->modes[1] = fake_mode(640, 360, 60, DRM_MODE_TYPE_PREFERRED);
	monitor->mode_count = 2;
	monitor->has_edid = true;
	run_until(shows(monitor, 640, 360));
	run_until(viewer_is_asleep());
}

static void a_new_list_of_modes_is_followed_and_the_same_one_is_not(void **state)
{
	rig_light(1);
	rig_send_hotplug();
	run_until(fake.probes == 2);
	viewer_run_for(50 * MILLISECOND);
	assert_int_equal(viewer.added + viewer.resets, 1);

	monitor->modes[0] = fake_mode(800, 480, 60, DRM_MODE_TYPE_PREFERRED);
	rig_send_hotplug();
	run_until(shows(monitor, 800, 480));
}

static void a_replugged_cable_gets_a_full_modeset(void **state)
{
	rig_light(1);
	monitor->status = DRM_MODE_DISCONNECTED;
	rig_send_hotplug();
	run_until(viewer.count == 0);
	assert_false(fake.crtcs[0].active);
	assert_int_equal(fake.buffers, 0);
	run_until(viewer_is_asleep());

	monitor->status = DRM_MODE_CONNECTED;
	rig_send_hotplug();
	run_until(fake.crtcs[0].full_modesets == 2);
}

static void a_bad_link_gets_a_full_modeset(void **state)
{
	rig_light(1);
	monitor->link_bad = true;
	rig_send_hotplug();
	run_until(!monitor->link_bad);
	assert_int_equal(fake.crtcs[0].full_modesets, 2);
}

static void a_bad_link_gets_a_legacy_modeset(void **state)
{
	fake.lacks_atomic = true;
	a_bad_link_gets_a_full_modeset(state);
}

static void the_panel_orientation_is_reported(void **state)
{
	static const struct {
		const char *name;
		int clockwise;
	} panels[] = { { "Left Side Up", 270 }, { "Right Side Up", 90 }, { "Upside Down", 180 } };

	rig_light(1);
	assert_int_equal(output_info(viewer.outputs[0])->panel_rotation, 0);
	for (size_t i = 0; i < ARRAY_SIZE(panels); i++) {
		monitor->orientation = panels[i].name;
		rig_send_hotplug();
		run_until(output_info(viewer.outputs[0])->panel_rotation == panels[i].clockwise);
	}
}

static void crtcs_are_shared_out_so_that_most_monitors_light(void **state)
{
	fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort)->possible_crtcs = 3;
	fake_connect(2, DRM_MODE_CONNECTOR_DisplayPort)->possible_crtcs = 1;
	fake_connect(3, DRM_MODE_CONNECTOR_DisplayPort)->possible_crtcs = 1;
	rig_light(3);
	assert_true(viewer_describes("no CRTC left"));

	fake.connectors[2].type = 0;
	fake.connectors[2].crtc = NULL;
	fake.crtcs[0].active = false;
	rig_send_hotplug();
	run_until(shows(&fake.connectors[3], 640, 360));
}

static void cloned_monitors_each_get_a_crtc(void **state)
{
	light_by_firmware(monitor, 0, 0);
	light_by_firmware(fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort), 0, 0);
	rig_light(2);
	assert_true(shows(monitor, 640, 360) && shows(&fake.connectors[1], 640, 360));
	assert_ptr_not_equal(monitor->crtc, fake.connectors[1].crtc);
}

static void a_monitor_that_another_master_has_moved_is_followed(void **state)
{
	rig_light(1);
	display_release(viewer.display);
	*monitor->crtc = (struct fake_crtc){ 0 };
	light_by_firmware(monitor, 1, 0);
	display_acquire(viewer.display);
	run_until(viewer.presented == 2);
	assert_int_not_equal(fake.crtcs[1].fb_id, FOREIGN_FB);
	assert_int_equal(fake.crtcs[1].full_modesets, 0);
}

static void a_disabled_monitor_goes_dark_beside_a_lit_one(void **state)
{
	light_by_firmware(fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort), 1, 0);
	viewer.disabled = "DP-2";
	rig_light(1);
	assert_false(fake.crtcs[1].active);
}

static void with_every_monitor_disabled_the_card_is_left_to_the_console(void **state)
{
	light_by_firmware(monitor, 0, 0);
	viewer.disabled = "HDMI-A-1";
	rig_start();
	assert_int_equal(fake.crtcs[0].fb_id, FOREIGN_FB);
	assert_false(fake.master);
}

static struct fake_connector *add_composite(void)
{
	struct fake_connector *composite = fake_connect(1, DRM_MODE_CONNECTOR_Composite);

	composite->status = DRM_MODE_UNKNOWNCONNECTION;
	return composite;
}

static void an_unknown_connector_gives_its_crtc_to_a_monitor_that_comes_later(void **state)
{
	struct fake_connector *composite = add_composite();

	monitor->possible_crtcs = composite->possible_crtcs = 1;
	monitor->status = DRM_MODE_DISCONNECTED;
	rig_light(1);
	assert_true(shows(composite, 640, 360));

	monitor->status = DRM_MODE_CONNECTED;
	rig_send_hotplug();
	run_until(shows(monitor, 640, 360));
	assert_int_equal(viewer.count, 1);
	assert_true(viewer_describes("another connector has a monitor"));

	monitor->status = DRM_MODE_DISCONNECTED;
	rig_send_hotplug();
	run_until(shows(composite, 640, 360));
}

static void an_unknown_connector_is_lit_beside_a_disabled_monitor(void **state)
{
	struct fake_connector *composite = add_composite();

	viewer.disabled = "HDMI-A-1";
	rig_light(1);
	assert_true(shows(composite, 640, 360));
}

static void an_unknown_connector_that_the_conf_names_is_lit_beside_a_monitor(void **state)
{
	struct fake_connector *composite = add_composite();

	viewer.named = "Composite-2";
	rig_start();
	assert_int_equal(viewer.count, 2);
	run_until(shows(monitor, 640, 360) && shows(composite, 640, 360));
}

static void a_monitor_gets_the_only_crtc_before_a_named_unknown_connector(void **state)
{
	struct fake_connector *second = fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);

	monitor->status = DRM_MODE_UNKNOWNCONNECTION;
	monitor->possible_crtcs = second->possible_crtcs = 1;
	viewer.named = "HDMI-A-1";
	rig_light(1);
	assert_true(shows(second, 640, 360));
	assert_true(viewer_describes("no CRTC left"));
}

/* In the kernel's order: by size, and then the fastest first. */
static void offer_fast_modes(void)
{
	static const uint32_t rates[] = { 120, 100, 60, 50 };

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		monitor->modes[1 + i] = fake_mode(320, 200, rates[i], 0);
	monitor->mode_count = 1 + ARRAY_SIZE(rates);
}

static void a_size_without_a_rate_gets_the_nearest_to_60_hz(void **state)
{
	offer_fast_modes();
	viewer.mode = (struct mode){ 320, 200 };
	rig_light(1);
	assert_true(viewer_describes("\"mode\":\"320x200@60\""));

	viewer.mode.refresh_mhz = 120000;
	display_reconfigure(viewer.display);
	run_until(viewer_describes("\"mode\":\"320x200@120\""));
}

static void a_size_without_a_rate_gets_the_preferred_mode_of_that_size(void **state)
{
	offer_fast_modes();
	monitor->modes[0].type = 0;
	monitor->modes[4].type = DRM_MODE_TYPE_PREFERRED;
	viewer.mode = (struct mode){ 320, 200 };
	rig_light(1);
	assert_true(viewer_describes("\"mode\":\"320x200@50\""));
}

static void a_monitor_with_no_preferred_mode_gets_the_nearest_to_60_hz(void **state)
{
	offer_fast_modes();
	monitor->modes[0] = fake_mode(320, 200, 144, 0);
	rig_light(1);
	assert_true(viewer_describes("\"mode\":\"320x200@60\""));
}

static void a_step_down_in_size_gets_the_nearest_to_60_hz(void **state)
{
	offer_fast_modes();
	fake.max_clock = monitor->modes[0].clock - 1;
	rig_light(1);
	assert_true(viewer_describes("\"mode\":\"320x200@60\""));
}

static void a_probe_that_blocks_holds_up_neither_flips_nor_a_release(void **state)
{
	rig_light(1);
	fake.probe_blocks = true;
	rig_send_hotplug();
	run_until(fake.probes == 2);
	assert_true(viewer_present(viewer.outputs[0], (struct rect){ 0, 0, 1, 1 }));
	run_until(viewer.presented == 2);
	display_release(viewer.display);
	assert_false(fake.master);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(writeback_and_non_desktop_are_left_alone_but_unknown_is_lit),
		rig_test(a_lit_mode_of_the_right_size_is_kept_without_a_modeset),
		rig_test(a_lit_mode_of_a_lesser_size_is_not_kept),
		rig_test(a_mode_from_the_kernel_command_line_wins),
		rig_test(only_a_changed_wish_makes_a_new_output),
		rig_test(an_edid_that_comes_late_and_unannounced_is_found),
		rig_test(a_new_list_of_modes_is_followed_and_the_same_one_is_not),
		rig_test(a_replugged_cable_gets_a_full_modeset),
		rig_test(a_bad_link_gets_a_full_modeset),
		rig_test(a_bad_link_gets_a_legacy_modeset),
		rig_test(the_panel_orientation_is_reported),
		rig_test(crtcs_are_shared_out_so_that_most_monitors_light),
		rig_test(cloned_monitors_each_get_a_crtc),
		rig_test(a_monitor_that_another_master_has_moved_is_followed),
		rig_test(a_disabled_monitor_goes_dark_beside_a_lit_one),
		rig_test(with_every_monitor_disabled_the_card_is_left_to_the_console),
		rig_test(an_unknown_connector_gives_its_crtc_to_a_monitor_that_comes_later),
		rig_test(an_unknown_connector_is_lit_beside_a_disabled_monitor),
		rig_test(an_unknown_connector_that_the_conf_names_is_lit_beside_a_monitor),
		rig_test(a_monitor_gets_the_only_crtc_before_a_named_unknown_connector),
		rig_test(a_size_without_a_rate_gets_the_nearest_to_60_hz),
		rig_test(a_size_without_a_rate_gets_the_preferred_mode_of_that_size),
		rig_test(a_monitor_with_no_preferred_mode_gets_the_nearest_to_60_hz),
		rig_test(a_step_down_in_size_gets_the_nearest_to_60_hz),
		rig_test(a_probe_that_blocks_holds_up_neither_flips_nor_a_release),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
