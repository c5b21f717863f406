/* What `outputs --verbose` says of a card. */
#include <errno.h>

#include "tests/unit/display/kms-rig.h"

static struct fake_connector *const monitor = &fake.connectors[0];

static void assert_reports(const char *text)
{
	if (!viewer_describes_verbosely(text))
		fail_msg("the report lacks %s", text);
}

static int count_refusals(void)
{
	cJSON *reply = display_describe(viewer.display, true);
	const cJSON *card = cJSON_GetObjectItem(reply, "devices")->child;
	int count = cJSON_GetArraySize(cJSON_GetObjectItem(card, "refused"));

	cJSON_Delete(reply);
	return count;
}

static void the_driver_and_its_objects_are_listed_without_a_probe(void **state)
{
	monitor->possible_crtcs = 5;
	monitor->orientation = "Upside Down";
	rig_light(1);
	assert_false(viewer_describes("details"));
	assert_reports("\"description\":\"not UTF-8: \xef\xbf\xbd\",\"version\":\"1.2.3\"");
	assert_reports("\"id\":100,\"name\":\"HDMI-A-1\",\"possible_crtcs\":[300,302]");
	assert_reports("\"panel orientation\":\"Upside Down\"");
	assert_reports("\"id\":300,\"mode\":\"640x360@60\",\"properties\":{\"ACTIVE\":1");
	assert_reports("\"id\":301,\"mode\":null");
	assert_reports("\"id\":401,\"possible_crtcs\":[301],\"formats\":[\"RG16\",\"XR24\"");
	assert_reports("\"refused\":[]");
	assert_int_equal(fake.probes, 1);
}

static void a_refused_test_and_a_refused_buffer_are_listed(void **state)
{
	fake.max_widths[0] = 320;
	fake.max_buffer_size = 640 * 360 * 3;
	rig_light(1);
	assert_int_equal(count_refusals(), 2);
	assert_reports(
		"{\"request\":\"buffer\",\"connector\":\"HDMI-A-1\",\"crtc\":300,\"plane\":400,"
		"\"mode\":\"640x360@60\",\"format\":\"XRGB8888\",\"errno\":12,");
	assert_reports(
		"{\"request\":\"test\",\"connector\":\"HDMI-A-1\",\"crtc\":300,\"plane\":400,"
		"\"mode\":\"640x360@60\",\"format\":\"RGB565\",\"errno\":22,"
		"\"error\":\"Invalid argument\",\"count\":1,");
}

static void a_flip_that_fails_again_is_counted(void **state)
{
	rig_light(1);
	for (int round = 0; round < 3; round++) {
		unsigned before = viewer.presented;

		fake.commit_failure = EIO;
		assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
		fake.commit_failure = 0;
		run_until(viewer.presented > before);
		present_and_wait(viewer.outputs[0]);
	}
	assert_int_equal(count_refusals(), 1);
	assert_reports("\"request\":\"flip\"");
	assert_reports("\"count\":3,");
}

static void only_the_last_refusals_are_kept(void **state)
{
	fake.shares_primaries = true;
	monitor->modes[3] = fake_mode(160, 100, 60, 0);
	monitor->mode_count = 4;
	fake.max_clock = monitor->modes[3].clock;
	rig_light(1);
	assert_int_equal(count_refusals(), 32);
	assert_reports("\"mode\":\"320x200@60\",\"format\":\"RGB565\"");
	assert_false(viewer_describes_verbosely("\"mode\":\"640x360@60\",\"format\""));
}

static void a_closed_card_is_reported_as_it_last_was(void **state)
{
	monitor->status = DRM_MODE_DISCONNECTED;
	rig_start();
	assert_false(fake_card_is_open());
	assert_reports("\"formats\":[\"RG16\",\"XR24\"");
}

static void a_probe_that_blocks_does_not_hold_up_the_report(void **state)
{
	rig_light(1);
	fake.probe_blocks = true;
	rig_send_hotplug();
	run_until(fake.probes == 2);
	assert_reports("\"details\":null");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(the_driver_and_its_objects_are_listed_without_a_probe),
		rig_test(a_refused_test_and_a_refused_buffer_are_listed),
		rig_test(a_flip_that_fails_again_is_counted),
		rig_test(only_the_last_refusals_are_kept),
		rig_test(a_closed_card_is_reported_as_it_last_was),
		rig_test(a_probe_that_blocks_does_not_hold_up_the_report),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
