/* Taking a card over from another program, and leaving it to the next. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tests/unit/display/kms-rig.h"

#define BT2020_RGB 9

static struct fake_connector *const monitor = &fake.connectors[0];
static struct fake_crtc *const crtc = &fake.crtcs[0];

/* How the card was when the holder would have started. */
static struct {
	bool started;
	int buffers;
} holder;

/* The linker puts this in place of holder_start(), which would fork the test. */
bool fake_holder_start(void) __asm__("__wrap_holder_start");

bool fake_holder_start(void)
{
	holder.started = true;
	holder.buffers = fake.buffers;
	return true;
}

static void quit_and_keep(void)
{
	holder.started = false;
	display_destroy(viewer.display, true);
	viewer.display = NULL;
}

static bool quit_and_keep_logs(const char *text)
{
	FILE *file = tmpfile();
	int original = dup(STDERR_FILENO);
	char logged[512] = "";

	assert_non_null(file);
	dup2(fileno(file), STDERR_FILENO);
	quit_and_keep();
	dup2(original, STDERR_FILENO);
	close(original);

	ssize_t length = pread(fileno(file), logged, sizeof(logged) - 1, 0);
	fclose(file);
	return length > 0 && strstr(logged, text);
}

static void leave_as_a_desktop_does(void)
{
	monitor->has_hdr = true;
	monitor->colorspace = BT2020_RGB;
	crtc->has_cursor = crtc->has_overlay = crtc->has_gamma = crtc->has_vrr = true;
	fake.planes[0] = (struct fake_plane){ FAKE_OPAQUE / 2, DRM_MODE_ROTATE_180 };
}

static void assert_all_is_reset(void)
{
	assert_false(monitor->has_hdr);
	assert_int_equal(monitor->colorspace, 0);
	assert_false(crtc->has_cursor);
	assert_false(crtc->has_overlay);
	assert_false(crtc->has_gamma);
	assert_false(crtc->has_vrr);
	assert_int_equal(fake.planes[0].alpha, FAKE_OPAQUE);
	assert_int_equal(fake.planes[0].rotation, DRM_MODE_ROTATE_0);
}

static void what_a_desktop_has_left_is_reset(void **state)
{
	light_by_firmware(monitor, 0, 0);
	leave_as_a_desktop_does();
	rig_light(1);
	assert_all_is_reset();

	display_release(viewer.display);
	leave_as_a_desktop_does();
	display_acquire(viewer.display);
	run_until(viewer.presented == 2);
	assert_all_is_reset();
}

static void legacy_modesetting_resets_it_too(void **state)
{
	fake.lacks_atomic = true;
	what_a_desktop_has_left_is_reset(state);
}

static void a_hidden_cursor_and_a_legacy_gamma_ramp_are_reset(void **state)
{
	fake.hides_cursors = fake.lacks_gamma_lut = true;
	light_by_firmware(monitor, 0, 0);
	crtc->has_cursor = crtc->has_gamma = true;
	rig_light(1);
	assert_false(crtc->has_cursor);
	assert_false(crtc->has_gamma);
}

static void the_holder_gets_only_the_buffer_that_is_shown(void **state)
{
	fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);
	rig_light(2);
	output_set_power(viewer.outputs[1], false);
	quit_and_keep();
	assert_true(holder.started);
	assert_int_equal(holder.buffers, 1);
	assert_true(shows(monitor, 640, 360));
}

static void a_picture_on_the_primary_plane_of_another_crtc_is_kept(void **state)
{
	monitor->possible_crtcs = 1;
	fake.shares_primaries = fake.planes[0].is_refused = true;
	rig_light(1);
	assert_int_not_equal(crtc->plane_offset, 0);
	quit_and_keep();
	assert_true(holder.started);
	assert_true(shows(monitor, 640, 360));
}

static void a_picture_on_the_second_crtc_is_kept_where_any_plane_would_fit(void **state)
{
	monitor->possible_crtcs = 2;
	fake.shares_primaries = true;
	rig_light(1);
	assert_false(quit_and_keep_logs("cannot be kept"));
	assert_true(holder.started);
}

static void primary_planes_that_another_master_has_swapped_are_followed(void **state)
{
	struct fake_connector *other = fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);

	monitor->possible_crtcs = 1;
	other->possible_crtcs = 2;
	fake.shares_primaries = true;
	rig_light(2);

	display_release(viewer.display);
	light_by_firmware(monitor, 0, 0);
	light_by_firmware(other, 1, 0);
	monitor->crtc->plane_offset = 1;
	other->crtc->plane_offset = FAKE_CRTCS - 1;
	display_acquire(viewer.display);
	run_until(viewer.presented >= 4);
	assert_false(viewer_describes("RGB565"));
	assert_true(viewer_describes("atomic flips"));
	assert_true(viewer_describes_verbosely("\"refused\":[]"));
	assert_int_equal(monitor->crtc->full_modesets + other->crtc->full_modesets, 0);
}

static void a_driver_that_turns_off_without_a_master_is_lit_again_and_not_held(void **state)
{
	fake.turns_off_without_master = true;
	rig_light(1);
	display_release(viewer.display);
	assert_false(crtc->active);
	display_acquire(viewer.display);
	run_until(shows(monitor, 640, 360));
	assert_true(quit_and_keep_logs("the picture cannot be kept"));
	assert_false(holder.started);
}

/* Any ioctl, or the close, would wake a GPU that is in runtime suspend. */
static void assert_the_card_is_left_alone(void)
{
	run_until(viewer_is_asleep() && !fake_card_is_open());
	fake.ioctls = 0;
	display_release(viewer.display);
	display_acquire(viewer.display);
	display_reconfigure(viewer.display);
	cJSON_Delete(display_describe(viewer.display, true));
	run_until(viewer_is_asleep());
	assert_int_equal(fake.ioctls, 0);
}

static void a_card_with_no_monitor_is_closed_until_a_uevent(void **state)
{
	monitor->status = DRM_MODE_DISCONNECTED;
	rig_start();
	assert_the_card_is_left_alone();
	assert_true(viewer_describes("HDMI-A-1"));

	monitor->status = DRM_MODE_CONNECTED;
	rig_send_hotplug();
	run_until(shows(monitor, 640, 360));

	monitor->status = DRM_MODE_DISCONNECTED;
	rig_send_hotplug();
	assert_the_card_is_left_alone();
}

static void a_card_that_only_renders_is_opened_once(void **state)
{
	fake.only_renders = true;
	rig_start();
	assert_the_card_is_left_alone();
}

static void a_closed_card_that_another_program_has_taken_is_waited_for(void **state)
{
	monitor->status = DRM_MODE_DISCONNECTED;
	rig_start();
	fake.held_by_another = true;
	monitor->status = DRM_MODE_CONNECTED;
	rig_send_hotplug();
	run_until(viewer_describes("held by another") && viewer_describes("\"connected\""));
	fake.held_by_another = false;
	run_until(shows(monitor, 640, 360));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(what_a_desktop_has_left_is_reset),
		rig_test(legacy_modesetting_resets_it_too),
		rig_test(a_hidden_cursor_and_a_legacy_gamma_ramp_are_reset),
		rig_test(the_holder_gets_only_the_buffer_that_is_shown),
		rig_test(a_picture_on_the_primary_plane_of_another_crtc_is_kept),
		rig_test(a_picture_on_the_second_crtc_is_kept_where_any_plane_would_fit),
		rig_test(primary_planes_that_another_master_has_swapped_are_followed),
		rig_test(a_driver_that_turns_off_without_a_master_is_lit_again_and_not_held),
		rig_test(a_card_with_no_monitor_is_closed_until_a_uevent),
		rig_test(a_card_that_only_renders_is_opened_once),
		rig_test(a_closed_card_that_another_program_has_taken_is_waited_for),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
