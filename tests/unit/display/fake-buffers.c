/* The fake card's memory: dumb buffers, the framebuffers made of them, and property blobs. */
#include <errno.h>
#include <string.h>

#include "common/macros.h"
#include "tests/unit/display/fake-objects.h"

#define SLOTS 32

/* A handle or a blob's id is an index plus one. */
static uint64_t dumb_sizes[SLOTS];
static struct fake_fb framebuffers[SLOTS];
static struct {
	bool exists;
	union fake_blob data;
} blobs[SLOTS];
static uint32_t last_fb_id;

void fake_buffers_init(void)
{
	memset(dumb_sizes, 0, sizeof(dumb_sizes));
	memset(framebuffers, 0, sizeof(framebuffers));
	memset(blobs, 0, sizeof(blobs));
	last_fb_id = 0;
}

struct fake_fb *fake_fb(uint32_t id)
{
	for (size_t i = 0; i < SLOTS; i++) {
		if (framebuffers[i].id == id)
			return &framebuffers[i];
	}
	return NULL;
}

const union fake_blob *fake_blob(uint64_t id)
{
	return &blobs[id - 1].data;
}

/* The pitch is padded, so that one worked out from the width would be wrong. */
static int create_dumb(struct drm_mode_create_dumb *request)
{
	uint32_t slot = 0;
	uint64_t used = 0;

	fake.allocations++;
	request->pitch = request->width * request->bpp / 8 + 64;
	request->size = (uint64_t)request->pitch * request->height;
	for (size_t i = 0; i < SLOTS; i++)
		used += dumb_sizes[i];
	if (request->size > fake.max_buffer_size || used + request->size > fake.memory)
		return ENOMEM;
	while (dumb_sizes[slot])
		slot++;
	dumb_sizes[slot] = request->size;
	request->handle = slot + 1;
	fake.buffers++;
	return 0;
}

static int add_fb(struct drm_mode_fb_cmd2 *request)
{
	request->fb_id = ++last_fb_id;
	*fake_fb(0) = (struct fake_fb){ request->fb_id, request->pixel_format,
					dumb_sizes[request->handles[0] - 1] };
	return 0;
}

static int remove_fb(uint32_t id)
{
	for (size_t i = 0; i < FAKE_CRTCS; i++) {
		if (fake.crtcs[i].fb_id == id)
			fake_turn_off(&fake.crtcs[i]);
	}
	*fake_fb(id) = (struct fake_fb){ 0 };
	return 0;
}

static int create_blob(struct drm_mode_create_blob *request)
{
	uint32_t slot = 0;

	while (blobs[slot].exists)
		slot++;
	blobs[slot].exists = true;
	memcpy(&blobs[slot].data, user_pointer(request->data), request->length);
	request->blob_id = slot + 1;
	fake.blobs++;
	return 0;
}

int fake_answer_memory(unsigned long request, void *argument)
{
	switch (request) {
	case DRM_IOCTL_MODE_CREATE_DUMB:
		return create_dumb(argument);
	case DRM_IOCTL_MODE_DESTROY_DUMB:
		dumb_sizes[((struct drm_mode_destroy_dumb *)argument)->handle - 1] = 0;
		fake.buffers--;
		return 0;
	case DRM_IOCTL_MODE_MAP_DUMB:
		return 0;
	case DRM_IOCTL_MODE_ADDFB2:
		return add_fb(argument);
	case DRM_IOCTL_MODE_RMFB:
		return remove_fb(*(uint32_t *)argument);
	case DRM_IOCTL_MODE_CREATEPROPBLOB:
		return create_blob(argument);
	case DRM_IOCTL_MODE_DESTROYPROPBLOB:
		blobs[((struct drm_mode_destroy_blob *)argument)->blob_id - 1].exists = false;
		fake.blobs--;
		return 0;
	default:
		return NOT_ANSWERED;
	}
}
