/* Dumb buffers, and the formats that we can draw in them. */
#ifndef FLIPBOOK_DISPLAY_KMS_BUFFER_H
#define FLIPBOOK_DISPLAY_KMS_BUFFER_H

#include <errno.h>

#include "common/surface.h"

struct kms_format {
	const char *name;
	uint32_t fourcc;
	struct pixel_format pixel;
};

/* The best comes first. A set of them is a bit for each index. */
extern const struct kms_format kms_formats[];

uint32_t kms_formats_among(const uint32_t *fourccs, size_t count);
uint32_t kms_formats_of_size(unsigned bytes);
uint32_t kms_format_bit(const struct kms_format *format);

/* The best of the set with fewer than `bytes` a pixel, or NULL. */
const struct kms_format *kms_format_below(uint32_t set, unsigned bytes);

/* The one that FLIPBOOK_DRM_FORMAT names if the set has it, else the best, or NULL. */
const struct kms_format *kms_format_first(uint32_t set);

struct buffer {
	uint32_t handle, fb_id;
	uint32_t width, height, stride;
	size_t size;
	const struct kms_format *format;
	uint8_t *pixels;
};

/* For the errno of an allocation or a real commit. From a test, ENOSPC is about bandwidth. */
static inline bool is_memory_shortage(int failure)
{
	return failure == ENOMEM || failure == ENOSPC;
}

/* These three fail with errno, and the buffer must still be finished. */

/* Allocates the memory alone. */
bool buffer_init(struct buffer *buffer, int fd, uint32_t width, uint32_t height,
		 unsigned pixel_bytes);

/* Gives it a framebuffer in this format, in place of any other. */
bool buffer_set_format(struct buffer *buffer, int fd, const struct kms_format *format);

bool buffer_map(struct buffer *buffer, int fd);

/* Gives up the descriptor's references. The memory is freed once it is unmapped and not shown. */
void buffer_release(struct buffer *buffer, int fd);

/* With an `fd` of -1, as after the card is closed, only unmaps it. Accepts a zeroed buffer. */
void buffer_finish(struct buffer *buffer, int fd);

#endif
