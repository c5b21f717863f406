#include "codec/buffer.h"

#include <stdlib.h>
#include <string.h>

static bool reserve(struct buffer *buffer, size_t size)
{
	if (size <= buffer->capacity - buffer->size)
		return true;
	if (size > SIZE_MAX / 2 - buffer->size)
		return false;

	size_t capacity = (buffer->size + size) / 2 * 3 + 256;
	uint8_t *data = realloc(buffer->data, MIN(capacity, SIZE_MAX / 2));
	if (!data)
		return false;
	buffer->data = data;
	buffer->capacity = MIN(capacity, SIZE_MAX / 2);
	return true;
}

void buffer_add(struct buffer *buffer, const void *data, size_t size)
{
	buffer->failed = buffer->failed || !reserve(buffer, size);
	if (buffer->failed || !size)
		return;
	memcpy(buffer->data + buffer->size, data, size);
	buffer->size += size;
}

void buffer_add_byte(struct buffer *buffer, unsigned byte)
{
	buffer_add(buffer, &(uint8_t){ (uint8_t)byte }, 1);
}

void buffer_add_le16(struct buffer *buffer, unsigned value)
{
	buffer_add_byte(buffer, value);
	buffer_add_byte(buffer, value >> 8);
}
