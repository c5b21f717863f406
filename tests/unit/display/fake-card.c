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
				   .max_pinned_size = UINT32_MAX,
				   .memory = UINT32_MAX,
				   .max_clock = UINT32_MAX,
				   .max_total_clock = UINT32_MAX };
	for (size_t i = 0; i < FAKE_CRTCS; i++)
		fake.planes[i] = (struct fake_plane){ FAKE_OPAQUE, DRM_MODE_ROTATE_0 };
	fake_buffers_init();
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

bool fake_card_is_open(void)
{
	struct stat node, other;

	if (fstat(event_fd, &node) < 0)
		abort();
	for (int fd = 0; fd < 256; fd++) {
		if (fd != event_fd && fstat(fd, &other) == 0 && other.st_dev == node.st_dev &&
		    other.st_ino == node.st_ino)
			return true;
	}
	return false;
}

void fake_finish_flip(struct fake_crtc *crtc)
{
	struct drm_event_vblank event = { { DRM_EVENT_FLIP_COMPLETE, sizeof(event) },
					  crtc->pending_event };

	crtc->pending_event = 0;
	if (!fake.loses_events && write(event_fd, &event, sizeof(event)) < 0)
		abort();
}

static void drop_master(void)
{
	fake.master = false;
	for (size_t i = 0; fake.turns_off_without_master && i < FAKE_CRTCS; i++)
		fake_turn_off(&fake.crtcs[i]);
}

static void give_text(char *buffer, __kernel_size_t *room, const char *text)
{
	if (buffer)
		strncpy(buffer, text, *room);
	*room = strlen(text);
}

static int get_version(struct drm_version *version)
{
	version->version_major = 1;
	version->version_minor = 2;
	version->version_patchlevel = 3;
	give_text(version->name, &version->name_len, "fake");
	give_text(version->date, &version->date_len, "0");
	give_text(version->desc, &version->desc_len, "not UTF-8: \xff");
	return 0;
}

static int answer_client(unsigned long request, void *argument)
{
	switch (request) {
	case DRM_IOCTL_GET_CAP:
		((struct drm_get_cap *)argument)->value = !fake.only_renders;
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
		drop_master();
		return 0;
	case DRM_IOCTL_VERSION:
		return get_version(argument);
	default:
		return NOT_ANSWERED;
	}
}

static int answer(unsigned long request, void *argument)
{
	int result = answer_client(request, argument);

	if (result == NOT_ANSWERED)
		result = fake_answer_memory(request, argument);
	if (result == NOT_ANSWERED)
		result = fake_answer_commit(request, argument);
	return result == NOT_ANSWERED ? fake_answer_query(request, argument) : result;
}

/* It replaces libc's ioctl(), which glibc and musl declare differently. */
int fake_ioctl(int fd, unsigned request, ...) __asm__("ioctl");

int fake_ioctl(int fd, unsigned request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);

	if (_IOC_TYPE(request) != DRM_IOCTL_BASE)
		return (int)syscall(SYS_ioctl, fd, request, argument);

	fake.ioctls++;

	bool fails = fake.ioctls_until_failure > 0 && --fake.ioctls_until_failure == 0;
	int failure = fails ? ENOMEM : answer(request, argument);
	if (failure)
		errno = failure;
	return failure ? -1 : 0;
}

#ifdef __GLIBC__
#define MMAP "mmap64"
#else
#define MMAP "mmap"
#endif

/* The linker puts this in place of mmap(), since a FIFO cannot be mapped. */
void *fake_mmap(void *address, size_t size, int protection, int flags, int fd,
		off_t offset) __asm__("__wrap_" MMAP);
void *real_mmap(void *address, size_t size, int protection, int flags, int fd,
		off_t offset) __asm__("__real_" MMAP);

void *fake_mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
	return real_mmap(address, size, protection, flags | MAP_ANONYMOUS, -1, 0);
}
