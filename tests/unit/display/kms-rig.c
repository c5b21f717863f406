#include "tests/unit/display/kms-rig.h"

#include "daemon/display/uevent.h"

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

int rig_set_up(void **state)
{
	fake_card_init();
	return 0;
}

int rig_tear_down(void **state)
{
	fake.probe_blocks = false;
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
