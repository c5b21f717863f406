#include "daemon/display/kms/buffer.h"

#include <drm_fourcc.h>
#include <limits.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "common/macros.h"

const struct kms_format kms_formats[] = {
	{ "XRGB8888", DRM_FORMAT_XRGB8888, { 4, { 16, 8 }, { 8, 8 }, { 0, 8 } } },
	{ "ARGB8888", DRM_FORMAT_ARGB8888, { 4, { 16, 8 }, { 8, 8 }, { 0, 8 } } },
	{ "XBGR8888", DRM_FORMAT_XBGR8888, { 4, { 0, 8 }, { 8, 8 }, { 16, 8 } } },
	{ "BGRX8888", DRM_FORMAT_BGRX8888, { 4, { 8, 8 }, { 16, 8 }, { 24, 8 } } },
	{ "RGB888", DRM_FORMAT_RGB888, { 3, { 16, 8 }, { 8, 8 }, { 0, 8 } } },
	{ "RGB565", DRM_FORMAT_RGB565, { 2, { 11, 5 }, { 5, 6 }, { 0, 5 } } },
};

uint32_t kms_formats_among(const uint32_t *fourccs, size_t count)
{
	uint32_t set = 0;

	for (size_t i = 0; i < ARRAY_SIZE(kms_formats); i++) {
		for (size_t offered = 0; offered < count; offered++) {
			if (fourccs[offered] == kms_formats[i].fourcc)
				set |= 1U << i;
		}
	}
	return set;
}

uint32_t kms_formats_of_size(unsigned bytes)
{
	uint32_t set = 0;

	for (size_t i = 0; i < ARRAY_SIZE(kms_formats); i++) {
		if (kms_formats[i].pixel.bytes == bytes)
			set |= 1U << i;
	}
	return set;
}

uint32_t kms_format_bit(const struct kms_format *format)
{
	return 1U << (format - kms_formats);
}

const struct kms_format *kms_format_below(uint32_t set, unsigned bytes)
{
	for (size_t i = 0; i < ARRAY_SIZE(kms_formats); i++) {
		if (set & 1U << i && kms_formats[i].pixel.bytes < bytes)
			return &kms_formats[i];
	}
	return NULL;
}

const struct kms_format *kms_format_first(uint32_t set)
{
	const char *wanted = getenv("FLIPBOOK_DRM_FORMAT");

	for (size_t i = 0; wanted && i < ARRAY_SIZE(kms_formats); i++) {
		if (set & 1U << i && strcasecmp(kms_formats[i].name, wanted) == 0)
			return &kms_formats[i];
	}
	return kms_format_below(set, UINT_MAX);
}

bool buffer_map(struct buffer *buffer, int fd)
{
	struct drm_mode_map_dumb map = { .handle = buffer->handle };

	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map) < 0)
		return false;

	void *pixels =
		mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, (off_t)map.offset);
	if (pixels == MAP_FAILED)
		return false;
	buffer->pixels = pixels;
	/* A mapping keeps its card open, and the holder keeps only those that it must. */
	madvise(pixels, buffer->size, MADV_DONTFORK);
	return true;
}

bool buffer_init(struct buffer *buffer, int fd, uint32_t width, uint32_t height,
		 unsigned pixel_bytes)
{
	struct drm_mode_create_dumb dumb = { .width = width,
					     .height = height,
					     .bpp = pixel_bytes * 8 };

	*buffer = (struct buffer){ .width = width, .height = height };
	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) < 0)
		return false;
	buffer->handle = dumb.handle;
	buffer->stride = dumb.pitch;
	buffer->size = (size_t)dumb.size;
	return true;
}

static void remove_framebuffer(struct buffer *buffer, int fd)
{
	if (buffer->fb_id)
		drmModeRmFB(fd, buffer->fb_id);
	buffer->fb_id = 0;
	buffer->format = NULL;
}

bool buffer_set_format(struct buffer *buffer, int fd, const struct kms_format *format)
{
	uint32_t handles[4] = { buffer->handle }, strides[4] = { buffer->stride };
	uint32_t offsets[4] = { 0 };

	if (buffer->format == format)
		return true;
	remove_framebuffer(buffer, fd);
	if (drmModeAddFB2(fd, buffer->width, buffer->height, format->fourcc, handles, strides,
			  offsets, &buffer->fb_id, 0) < 0)
		return false;
	buffer->format = format;
	return true;
}

void buffer_release(struct buffer *buffer, int fd)
{
	remove_framebuffer(buffer, fd);
	if (buffer->handle)
		drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB,
			 &(struct drm_mode_destroy_dumb){ buffer->handle });
	buffer->handle = 0;
}

void buffer_finish(struct buffer *buffer, int fd)
{
	if (buffer->pixels)
		munmap(buffer->pixels, buffer->size);
	if (fd >= 0)
		buffer_release(buffer, fd);
	*buffer = (struct buffer){ 0 };
}
