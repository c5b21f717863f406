/* Dumb buffers, and the formats that we can draw in them. */
#ifndef FLIPBOOK_DISPLAY_KMS_BUFFER_H
#define FLIPBOOK_DISPLAY_KMS_BUFFER_H

#include "common/surface.h"

struct kms_format {
	const char *name;
	uint32_t fourcc;
	struct pixel_format pixel;
};

/* The best comes first. A set of them is a bit for each index. */
extern const struct kms_format kms_formats[];

uint32_t kms_formats_among(const uint32_t *fourccs, size_t count);

/* The best of the set with fewer than `bytes` a pixel, or NULL. */
const struct kms_format *kms_format_below(uint32_t set, unsigned bytes);

/* The one that FLIPBOOK_DRM_FORMAT names if the set has it, else the best, or NULL. */
const struct kms_format *kms_format_first(uint32_t set);

struct buffer {
	uint32_t handle, fb_id;
	uint32_t stride;
	size_t size;
	uint8_t *pixels;
};

/* False with errno on failure; the buffer must still be finished. */
bool buffer_init(struct buffer *buffer, int fd, uint32_t width, uint32_t height,
		 const struct kms_format *format);

/* With an `fd` of -1, as after the card is closed, only unmaps it. Accepts a zeroed buffer. */
void buffer_finish(struct buffer *buffer, int fd);

#endif
