#include "tests/unit/display/fake-card.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/unit/display/fake-objects.h"

struct fake_card fake;
static int event_fd;
static uint32_t last_fb_id;
static union {
	drmModeModeInfo mode;
	struct drm_mode_rect rect;
} blob;

drmModeModeInfo fake_mode(uint16_t width, uint16_t height, uint32_t hertz, uint32_t type)
{
	return (drmModeModeInfo){ .clock = (uint32_t)width * height * hertz / 1000,
				  .hdisplay = width,
				  .htotal = width,
				  .vdisplay = height,
				  .vtotal = height,
				  .type = type };
}

struct fake_connector *fake_connect(int index, uint32_t type)
{
	fake.connectors[index] = (struct fake_connector){
		.type = type,
		.status = DRM_MODE_CONNECTED,
		.possible_crtcs = (1 << FAKE_CRTCS) - 1,
		.has_edid = true,
		.orientation = "Normal",
		.modes = { fake_mode(640, 360, 60, DRM_MODE_TYPE_PREFERRED),
			   fake_mode(640, 360, 50, 0), fake_mode(320, 200, 60, 0) },
		.mode_count = 3,
	};
	return &fake.connectors[index];
}

void fake_card_init(void)
{
	fake = (struct fake_card){ .formats = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888 },
				   .max_buffer_size = UINT32_MAX,
				   .max_clock = UINT32_MAX };
	snprintf(fake.path, sizeof(fake.path), "/tmp/flipbook-fake-card-%d", getpid());
	unlink(fake.path);
	if (mkfifo(fake.path, 0600) < 0 || (event_fd = open(fake.path, O_RDWR)) < 0)
		abort();
	fake_connect(0, DRM_MODE_CONNECTOR_HDMIA);
}

void fake_card_finish(void)
{
	close(event_fd);
	unlink(fake.path);
}

void fake_finish_flip(struct fake_crtc *crtc)
{
	struct drm_event_vblank event = { { DRM_EVENT_FLIP_COMPLETE, sizeof(event) },
					  crtc->pending_event };

	crtc->pending_event = 0;
	if (!fake.loses_events && write(event_fd, &event, sizeof(event)) < 0)
		abort();
}

static void start_flip(struct fake_crtc *crtc, uint64_t user_data)
{
	crtc->flips++;
	crtc->pending_event = user_data;
	if (!crtc->withholds_events)
		fake_finish_flip(crtc);
}

static int check_commit(void)
{
	fake.commits++;
	return fake.master ? fake.commit_failure : EACCES;
}

static void set_property(struct fake_card *next, uint32_t object, uint32_t property, uint64_t value)
{
	struct fake_connector *connector = &next->connectors[INDEX_OF(object)];
	struct fake_crtc *crtc = &next->crtcs[INDEX_OF(object) % FAKE_CRTCS];

	if (KIND_OF(object) == CONNECTOR_BASE && property == PROPERTY_CRTC_ID)
		connector->crtc = value ? &fake.crtcs[INDEX_OF(value)] : NULL;
	else if (property == PROPERTY_LINK_STATUS)
		connector->link_bad = value;
	else if (property == PROPERTY_ACTIVE)
		crtc->active = value;
	else if (property == PROPERTY_MODE_ID)
		crtc->mode = value ? blob.mode : (drmModeModeInfo){ 0 };
	else if (property == PROPERTY_GAMMA_LUT)
		crtc->has_gamma = value;
	else if (property == PROPERTY_FB_ID && KIND_OF(object) == CURSOR_BASE)
		crtc->has_cursor = value;
	else if (property == PROPERTY_FB_ID)
		crtc->fb_id = (uint32_t)value;
	else if (property == PROPERTY_DAMAGE)
		crtc->damage = blob.rect;
}

static bool needs_full_modeset(const struct fake_card *next, int index)
{
	const struct fake_crtc *old = &fake.crtcs[index], *new = &next->crtcs[index];
	bool needed = old->active != new->active ||
		      memcmp(&old->mode, &new->mode, offsetof(drmModeModeInfo, type)) != 0;

	for (int i = 0; i < FAKE_CONNECTORS; i++) {
		const struct fake_connector *was = &fake.connectors[i], *is = &next->connectors[i];

		needed |= (was->crtc == old) != (is->crtc == old);
		needed |= is->crtc == old && was->link_bad != is->link_bad;
	}
	return needed;
}

/* The kernel's rules for a new state, as far as we could break them. */
static int adopt(struct fake_card *next, bool may_modeset)
{
	for (int index = 0; index < FAKE_CRTCS; index++) {
		struct fake_crtc *crtc = &next->crtcs[index];
		bool drives = false;

		for (int i = 0; i < FAKE_CONNECTORS; i++) {
			if (next->connectors[i].crtc != &fake.crtcs[index])
				continue;
			if (!(next->connectors[i].possible_crtcs & 1U << index))
				return EINVAL;
			drives = true;
		}
		if (drives != crtc->active || crtc->mode.clock > fake.max_clock ||
		    (needs_full_modeset(next, index) && !may_modeset))
			return EINVAL;
		crtc->full_modesets += crtc->active && needs_full_modeset(next, index);
	}
	memcpy(fake.connectors, next->connectors, sizeof(fake.connectors));
	memcpy(fake.crtcs, next->crtcs, sizeof(fake.crtcs));
	return 0;
}

static int commit_atomic(const struct drm_mode_atomic *request)
{
	const uint32_t *objects = user_pointer(request->objs_ptr);
	const uint32_t *counts = user_pointer(request->count_props_ptr);
	const uint32_t *properties = user_pointer(request->props_ptr);
	const uint64_t *values = user_pointer(request->prop_values_ptr);
	struct fake_card next = fake;
	int failure = check_commit(), flipped = -1;

	if (failure || fake.atomic_failure)
		return failure ? failure : fake.atomic_failure;
	for (uint32_t object = 0; object < request->count_objs; object++) {
		for (uint32_t i = 0; i < counts[object]; i++) {
			if (*properties == PROPERTY_FB_ID &&
			    KIND_OF(objects[object]) == PLANE_BASE) {
				flipped = INDEX_OF(objects[object]);
				next.crtcs[flipped].damage = (struct drm_mode_rect){ 0 };
			}
			set_property(&next, objects[object], *properties++, *values++);
		}
	}
	if (flipped >= 0 && fake.crtcs[flipped].pending_event &&
	    request->flags & DRM_MODE_ATOMIC_NONBLOCK)
		return EBUSY;
	failure = adopt(&next, request->flags & DRM_MODE_ATOMIC_ALLOW_MODESET);
	if (!failure && flipped >= 0 && request->flags & DRM_MODE_PAGE_FLIP_EVENT)
		start_flip(&fake.crtcs[flipped], request->user_data);
	return failure;
}

static int set_crtc(const struct drm_mode_crtc *request)
{
	const uint32_t *connector_id = user_pointer(request->set_connectors_ptr);
	int index = INDEX_OF(request->crtc_id), failure = check_commit();
	struct fake_card next = fake;

	for (int i = 0; i < FAKE_CONNECTORS; i++) {
		if (next.connectors[i].crtc == &fake.crtcs[index])
			next.connectors[i].crtc = NULL;
	}
	if (request->count_connectors) {
		next.connectors[INDEX_OF(*connector_id)].crtc = &fake.crtcs[index];
		next.connectors[INDEX_OF(*connector_id)].link_bad = false;
	}
	next.crtcs[index].active = request->mode_valid;
	next.crtcs[index].fb_id = request->fb_id;
	memcpy(&next.crtcs[index].mode, &request->mode, sizeof(request->mode));
	return failure ? failure : adopt(&next, true);
}

static int page_flip(const struct drm_mode_crtc_page_flip *request)
{
	struct fake_crtc *crtc = &fake.crtcs[INDEX_OF(request->crtc_id)];
	int failure = check_commit();

	if (failure || fake.lacks_page_flip)
		return failure ? failure : EINVAL;
	if (crtc->pending_event || !crtc->fb_id)
		return EBUSY;
	crtc->fb_id = request->fb_id;
	start_flip(crtc, request->user_data);
	return 0;
}

static int dirty_fb(const struct drm_mode_fb_dirty_cmd *request)
{
	const struct drm_clip_rect *clip = user_pointer(request->clips_ptr);

	for (int i = 0; i < FAKE_CRTCS; i++) {
		if (fake.crtcs[i].fb_id == request->fb_id)
			fake.crtcs[i].damage =
				(struct drm_mode_rect){ clip->x1, clip->y1, clip->x2, clip->y2 };
	}
	return 0;
}

/* The pitch is padded, so that one worked out from the width would be wrong. */
static int create_dumb(struct drm_mode_create_dumb *request)
{
	request->handle = 1;
	request->pitch = request->width * request->bpp / 8 + 64;
	request->size = (uint64_t)request->pitch * request->height;
	if (request->size > fake.max_buffer_size)
		return ENOMEM;
	fake.buffers++;
	return 0;
}

static int create_blob(struct drm_mode_create_blob *request)
{
	memcpy(&blob, user_pointer(request->data), request->length);
	request->blob_id = 1;
	fake.blobs++;
	return 0;
}

static int answer(unsigned long request, void *argument)
{
	switch (request) {
	case DRM_IOCTL_GET_CAP:
		((struct drm_get_cap *)argument)->value = 1;
		return 0;
	case DRM_IOCTL_SET_CLIENT_CAP:
		return ((struct drm_set_client_cap *)argument)->capability ==
					       DRM_CLIENT_CAP_ATOMIC &&
				       fake.lacks_atomic
			       ? EOPNOTSUPP
			       : 0;
	case DRM_IOCTL_SET_MASTER:
		fake.attempts_at_master++;
		fake.master = !fake.held_by_another;
		return fake.master ? 0 : EBUSY;
	case DRM_IOCTL_DROP_MASTER:
		fake.master = false;
		return 0;
	case DRM_IOCTL_MODE_CREATE_DUMB:
		return create_dumb(argument);
	case DRM_IOCTL_MODE_DESTROY_DUMB:
		fake.buffers--;
		return 0;
	case DRM_IOCTL_MODE_ADDFB2:
		((struct drm_mode_fb_cmd2 *)argument)->fb_id = ++last_fb_id;
		return 0;
	case DRM_IOCTL_MODE_CREATEPROPBLOB:
		return create_blob(argument);
	case DRM_IOCTL_MODE_DESTROYPROPBLOB:
		fake.blobs--;
		return 0;
	case DRM_IOCTL_MODE_ATOMIC:
		return commit_atomic(argument);
	case DRM_IOCTL_MODE_SETCRTC:
		return set_crtc(argument);
	case DRM_IOCTL_MODE_PAGE_FLIP:
		return page_flip(argument);
	case DRM_IOCTL_MODE_DIRTYFB:
		return dirty_fb(argument);
	case DRM_IOCTL_MODE_CURSOR:
		fake.crtcs[INDEX_OF(((struct drm_mode_cursor *)argument)->crtc_id)].has_cursor =
			false;
		return 0;
	case DRM_IOCTL_VERSION:
	case DRM_IOCTL_MODE_MAP_DUMB:
	case DRM_IOCTL_MODE_RMFB:
		return 0;
	default:
		return fake_answer_query(request, argument);
	}
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);

	if (_IOC_TYPE(request) != DRM_IOCTL_BASE)
		return (int)syscall(SYS_ioctl, fd, request, argument);

	bool fails = fake.ioctls_until_failure > 0 && --fake.ioctls_until_failure == 0;
	int failure = fails ? ENOMEM : answer(request, argument);
	if (failure)
		errno = failure;
	return failure ? -1 : 0;
}

/* The linker puts this in place of mmap64(), since a FIFO cannot be mapped. */
void *fake_mmap(void *address, size_t size, int protection, int flags, int fd,
		off_t offset) __asm__("__wrap_mmap64");
void *real_mmap(void *address, size_t size, int protection, int flags, int fd,
		off_t offset) __asm__("__real_mmap64");

void *fake_mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
	return real_mmap(address, size, protection, flags | MAP_ANONYMOUS, -1, 0);
}
