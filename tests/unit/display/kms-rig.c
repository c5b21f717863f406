#include "tests/unit/display/kms-rig.h"

#include <sys/syscall.h>
#include <unistd.h>

#include "daemon/display/uevent.h"

static _Atomic time_t skipped_seconds;

/* This takes the place of libc's for libevent too, so its timers fire when time is skipped. */
int clock_gettime(clockid_t clock, struct timespec *time)
{
#ifdef SYS_clock_gettime64
	long call = sizeof(time_t) > sizeof(long) ? SYS_clock_gettime64 : SYS_clock_gettime;
#else
	long call = SYS_clock_gettime;
#endif
	int result = (int)syscall(call, clock, time);

	time->tv_sec += skipped_seconds;
	return result;
}

void rig_skip_time(int seconds)
{
	skipped_seconds += seconds;
	viewer_turn();
}

/* These definitions keep the linker from taking the real ones. */
static struct uevents {
	const struct uevent_listener *listener;
	void *data;
} source;

struct uevents *uevents_create(struct event_base *base, const struct uevent_listener *listener,
			       void *data)
{
	source = (struct uevents){ listener, data };
	return &source;
}

void uevents_destroy(struct uevents *uevents)
{
}

bool uevents_scan(struct uevents *uevents)
{
	uevents->listener->found(uevents->data, DEVICE_DRM, fake.path, 0);
	return true;
}

bool uevents_are_heard(const struct uevents *uevents)
{
	return true;
}

void rig_send_hotplug(void)
{
	source.listener->changed(source.data, 0);
	source.listener->done(source.data);
}

void rig_send_removal(void)
{
	source.listener->removed(source.data, 0);
	source.listener->done(source.data);
}

void rig_send_arrival(void)
{
	uevents_scan(&source);
	source.listener->done(source.data);
}

int rig_set_up(void **state)
{
	fake_card_init();
	return 0;
}

int rig_tear_down(void **state)
{
	fake.probe_blocks = false;
	skipped_seconds = 0;
	viewer_stop();
	fake_card_finish();
	return 0;
}

void rig_start(void)
{
	viewer_start(&(struct device){ DEVICE_AUTO });
}

void rig_light(unsigned outputs)
{
	rig_start();
	run_until(viewer.presented >= outputs);
	assert_int_equal(viewer.count, outputs);
	viewer.resets = fake.commits = 0;
	for (size_t i = 0; i < FAKE_CRTCS; i++)
		fake.crtcs[i].flips = 0;
}

bool shows(const struct fake_connector *connector, int width, int height)
{
	return connector->crtc && connector->crtc->fb_id &&
	       connector->crtc->mode.hdisplay == width && connector->crtc->mode.vdisplay == height;
}

void light_by_firmware(struct fake_connector *connector, int crtc, int mode)
{
	connector->crtc = &fake.crtcs[crtc];
	*connector->crtc = (struct fake_crtc){ .active = true,
					       .mode = connector->modes[mode],
					       .fb_id = FOREIGN_FB };
}

void present_and_wait(struct output *output)
{
	unsigned before = viewer.presented;

	assert_true(viewer_present(output, RIG_PATCH));
	run_until(viewer.presented > before);
}
