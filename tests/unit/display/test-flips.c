/* Flips, and drivers that make them difficult. */
#include <errno.h>

#include "tests/unit/display/kms-rig.h"

static const struct drm_mode_rect patch_edges = { 10, 20, 40, 60 };
static struct fake_crtc *const crtc = &fake.crtcs[0];

static void flips_alternate_and_pass_their_damage(void **state)
{
	rig_light(1);

	uint32_t first = crtc->fb_id;
	present_and_wait(viewer.outputs[0]);
	assert_int_not_equal(crtc->fb_id, first);
	assert_memory_equal(&crtc->damage, &patch_edges, sizeof(patch_edges));
	present_and_wait(viewer.outputs[0]);
	assert_int_equal(crtc->fb_id, first);
	assert_int_equal(crtc->full_modesets, 1);
	assert_int_equal(fake.blobs, 0);
	assert_true(viewer_is_asleep());
}

static void power_returns_with_a_picture_that_is_drawn_again_after_the_modeset(void **state)
{
	rig_light(1);
	output_set_power(viewer.outputs[0], false);
	assert_false(crtc->active || output_is_lit(viewer.outputs[0]));
	output_set_power(viewer.outputs[0], true);
	assert_false(crtc->active);
	present_and_wait(viewer.outputs[0]);
	assert_true(crtc->active);
	assert_int_equal(viewer.resets, 1);
}

int install_malloc_hooks(
	void (*allocated)(const volatile void *, size_t),
	void (*freed)(const volatile void *)) __asm__("__sanitizer_install_malloc_and_free_hooks")
	__attribute__((weak));

static atomic_uint allocations;

static void count_allocation(const volatile void *block, size_t size)
{
	allocations++;
}

static void ignore_free(const volatile void *block)
{
}

static void a_flip_allocates_nothing_even_in_libdrm(void **state)
{
	if (!install_malloc_hooks) {
		skip();
		return;
	}
	install_malloc_hooks(count_allocation, ignore_free);
	rig_light(1);
	assert_true(allocations > 0);
	allocations = 0;
	for (int i = 0; i < 50; i++)
		present_and_wait(viewer.outputs[0]);
	assert_int_equal(allocations, 0);
}

static void an_output_waits_for_its_own_vblank_and_no_other(void **state)
{
	struct surface surface;

	fake_connect(1, DRM_MODE_CONNECTOR_DisplayPort);
	rig_light(2);
	crtc->withholds_events = true;
	assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
	for (int i = 0; i < 3; i++)
		present_and_wait(viewer.outputs[1]);
	assert_int_equal(output_back_buffer(viewer.outputs[0], &surface), -1);
	fake_finish_flip(crtc);
	run_until(output_back_buffer(viewer.outputs[0], &surface) >= 0);
}

static void the_event_of_a_forgotten_flip_does_not_end_the_next(void **state)
{
	rig_light(1);
	crtc->withholds_events = true;
	assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
	display_refresh(viewer.display);
	fake_finish_flip(crtc);
	run_until(crtc->pending_event);
	assert_int_equal(viewer.presented, 1);
	fake_finish_flip(crtc);
	run_until(viewer.presented == 2);
}

static void a_driver_without_atomic_gets_legacy_flips(void **state)
{
	fake.lacks_atomic = true;
	fake.atomic_failure = EINVAL;
	crtc->has_cursor = true;
	rig_light(1);
	present_and_wait(viewer.outputs[0]);
	assert_int_equal(crtc->flips, 1);
	assert_int_equal(viewer.resets, 0);
	assert_false(crtc->has_cursor);
	assert_true(viewer_describes("legacy flips"));
}

static void a_driver_that_offers_atomic_but_refuses_it_gets_legacy_flips(void **state)
{
	fake.atomic_failure = EINVAL;
	rig_light(1);
	present_and_wait(viewer.outputs[0]);
	assert_int_equal(crtc->flips, 1);
	assert_int_equal(viewer.added, 1);
}

static void a_driver_that_cannot_flip_is_told_the_damage(void **state)
{
	fake.lacks_atomic = fake.lacks_page_flip = true;
	rig_light(1);

	uint32_t first = crtc->fb_id;
	present_and_wait(viewer.outputs[0]);
	assert_int_not_equal(crtc->fb_id, first);
	assert_memory_equal(&crtc->damage, &patch_edges, sizeof(patch_edges));
}

static void ebusy_is_retried_without_spinning_and_never_costs_the_mode(void **state)
{
	rig_light(1);
	fake.commit_failure = EBUSY;
	assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
	run_until(viewer.resets == 1);
	assert_in_range(fake.commits, 3, 16);

	fake.commit_failure = 0;
	run_until(viewer.presented == 2);
	assert_int_equal(viewer.added, 1);
	assert_int_equal(crtc->full_modesets, 1);
}

static void a_flip_whose_event_never_comes_is_given_up(void **state)
{
	rig_light(1);
	fake.loses_events = true;
	for (int i = 0; i < 5; i++)
		present_and_wait(viewer.outputs[0]);
	assert_int_equal(crtc->flips, 5);
	assert_true(viewer_is_asleep());
}

static void enodev_removes_the_outputs_until_the_card_answers_again(void **state)
{
	rig_light(1);
	fake.commit_failure = ENODEV;
	assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
	run_until(viewer.count == 0);
	assert_int_equal(fake.commits, 1);

	fake.commit_failure = 0;
	run_until(viewer.presented == 2);
}

static void a_card_that_is_taken_from_us_is_waited_for(void **state)
{
	rig_light(1);
	fake.master = false;
	fake.held_by_another = true;
	assert_true(viewer_present(viewer.outputs[0], RIG_PATCH));
	run_until(!output_is_lit(viewer.outputs[0]));
	assert_true(viewer_describes("held by another program"));

	fake.held_by_another = false;
	run_until(viewer.presented == 2);
}

static void a_busy_card_is_tried_once_a_second_and_never_after_a_release(void **state)
{
	int64_t start = clock_now();

	fake.held_by_another = true;
	rig_start();
	run_until(fake.attempts_at_master == 2);
	assert_true(clock_now() - start > 900 * MILLISECOND);

	display_release(viewer.display);
	fake.held_by_another = false;
	rig_send_hotplug();
	display_reconfigure(viewer.display);
	display_refresh(viewer.display);
	run_until(viewer_is_asleep());
	assert_int_equal(fake.attempts_at_master, 2);

	display_acquire(viewer.display);
	assert_true(display_is_probing(viewer.display));
	run_until(viewer.presented == 1);
}

static void a_release_drops_master_and_leaves_the_picture(void **state)
{
	rig_light(1);
	display_release(viewer.display);
	assert_false(fake.master || output_is_lit(viewer.outputs[0]));
	assert_true(crtc->active);

	display_acquire(viewer.display);
	run_until(viewer.presented == 2);
	assert_int_equal(crtc->full_modesets, 1);
	assert_int_equal(fake.probes, 1);
}

static void each_ioctl_of_the_start_may_fail(void **state)
{
	for (int nth = 1;; nth++) {
		fake.ioctls_until_failure = nth;
		rig_start();
		/* This spares the second that each retry would wait. */
		run_until((display_reconfigure(viewer.display), viewer.presented));
		assert_true(crtc->active);
		if (fake.ioctls_until_failure) {
			assert_true(nth > 50);
			return;
		}
		rig_tear_down(state);
		rig_set_up(state);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(flips_alternate_and_pass_their_damage),
		rig_test(power_returns_with_a_picture_that_is_drawn_again_after_the_modeset),
		rig_test(a_flip_allocates_nothing_even_in_libdrm),
		rig_test(an_output_waits_for_its_own_vblank_and_no_other),
		rig_test(the_event_of_a_forgotten_flip_does_not_end_the_next),
		rig_test(a_driver_without_atomic_gets_legacy_flips),
		rig_test(a_driver_that_offers_atomic_but_refuses_it_gets_legacy_flips),
		rig_test(a_driver_that_cannot_flip_is_told_the_damage),
		rig_test(ebusy_is_retried_without_spinning_and_never_costs_the_mode),
		rig_test(a_flip_whose_event_never_comes_is_given_up),
		rig_test(enodev_removes_the_outputs_until_the_card_answers_again),
		rig_test(a_card_that_is_taken_from_us_is_waited_for),
		rig_test(a_busy_card_is_tried_once_a_second_and_never_after_a_release),
		rig_test(a_release_drops_master_and_leaves_the_picture),
		rig_test(each_ioctl_of_the_start_may_fail),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
