/* Bytes that grow. A failure to grow is remembered, so that it is checked once, at the end. */
#ifndef FLIPBOOK_CODEC_BUFFER_H
#define FLIPBOOK_CODEC_BUFFER_H

#include "codec/util.h"

/* Start from all zeroes, and free() the data. */
struct buffer {
	uint8_t *data;
	size_t size, capacity;
	bool failed;
};

void buffer_add(struct buffer *buffer, const void *data, size_t size);
void buffer_add_byte(struct buffer *buffer, unsigned byte);
void buffer_add_le16(struct buffer *buffer, unsigned value);

#endif
