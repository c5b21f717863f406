/* Indices to LZW codes in sub-blocks. */
#ifndef FLIPBOOK_CODEC_LZW_ENCODE_H
#define FLIPBOOK_CODEC_LZW_ENCODE_H

#include "codec/buffer.h"

struct lzw_source {
	const uint8_t *indices; /* in the order of the stream, each below 1 << code_size */
	/* For each an index that would do as well, or the same again. */
	const uint8_t *alternatives;
	size_t count;
	unsigned code_size; /* 2 to 8 */
	bool defer_clears;  /* keep a full table for as long as that pays */
};

/* The least code size that has room for an index, or for all of many. */
uint8_t lzw_code_size(unsigned index);
uint8_t lzw_code_size_of(const uint8_t *indices, size_t count);

/* Appends the sub-blocks and their terminator. */
void lzw_encode(const struct lzw_source *source, struct buffer *out);

#endif
