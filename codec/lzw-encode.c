#include "codec/lzw-encode.h"

#include <string.h>

#include "codec/lzw.h"

enum {
	SLOT_BITS = 13,
	SLOTS = 1 << SLOT_BITS,
	TRIAL_CODES = 128, /* how many codes a full table is judged by */
};

struct encoder {
	const struct lzw_source *source;
	unsigned clear, next, width;
	/* A hash table of strings: the code of a prefix, one more index, then its own code. */
	uint32_t slots[SLOTS];

	/* Since the last clear code, and since the full table was last judged. */
	size_t cleared_at, judged_at;
	uint64_t bits_spent;
	unsigned trial_codes;

	struct buffer *out;
	uint32_t bits;
	unsigned bit_count;
	uint8_t sub_block[1 + SUB_BLOCK_MAX]; /* with its length */
};

uint8_t lzw_code_size(unsigned index)
{
	uint8_t size = 2;

	while (index >> size)
		size++;
	return size;
}

uint8_t lzw_code_size_of(const uint8_t *indices, size_t count)
{
	uint8_t all_bits = 0;

	for (size_t i = 0; i < count; i++)
		all_bits |= indices[i];
	return lzw_code_size(all_bits);
}

static void flush_sub_block(struct encoder *encoder)
{
	if (encoder->sub_block[0])
		buffer_add(encoder->out, encoder->sub_block, 1u + encoder->sub_block[0]);
	encoder->sub_block[0] = 0;
}

static void put_bits(struct encoder *encoder, unsigned bits, unsigned count)
{
	encoder->bits |= bits << encoder->bit_count;
	encoder->bits_spent += count;
	for (encoder->bit_count += count; encoder->bit_count >= 8; encoder->bit_count -= 8) {
		encoder->sub_block[++encoder->sub_block[0]] = (uint8_t)encoder->bits;
		encoder->bits >>= 8;
		if (encoder->sub_block[0] == SUB_BLOCK_MAX)
			flush_sub_block(encoder);
	}
}

static void clear_table(struct encoder *encoder, size_t position)
{
	put_bits(encoder, encoder->clear, encoder->width);
	memset(encoder->slots, 0, sizeof(encoder->slots));
	encoder->next = encoder->clear + 2;
	encoder->width = encoder->source->code_size + 1;
	encoder->cleared_at = position;
	encoder->bits_spent = 0;
}

/* The slot that holds a string, or the empty one where it belongs. */
static ALWAYS_INLINE uint32_t *find_slot(struct encoder *encoder, unsigned prefix, uint8_t index)
{
	uint32_t key = prefix << 8 | index;
	uint32_t slot = key * UINT32_C(0x9e3779b1) >> (32 - SLOT_BITS);

	while (encoder->slots[slot] && encoder->slots[slot] >> LZW_MAX_WIDTH != key)
		slot = (slot + 1) % SLOTS;
	return &encoder->slots[slot];
}

/* Takes as many indices from *position as the table has a string for, and returns its code. */
static unsigned match_string(struct encoder *encoder, size_t *position)
{
	const struct lzw_source *source = encoder->source;
	size_t at = *position;
	unsigned code = source->indices[at];

	while (++at < source->count) {
		uint32_t string = *find_slot(encoder, code, source->indices[at]);

		if (!string && source->alternatives[at] != source->indices[at])
			string = *find_slot(encoder, code, source->alternatives[at]);
		if (!string)
			break;
		code = string % LZW_CODES;
	}
	*position = at;
	return code;
}

/* A full table pays while it beats the average since the last clear, which a new one would repeat.
 */
static bool full_table_pays(struct encoder *encoder, size_t position)
{
	if (++encoder->trial_codes < TRIAL_CODES)
		return true;

	uint64_t recent = position - encoder->judged_at, all = position - encoder->cleared_at;

	encoder->trial_codes = 0;
	encoder->judged_at = position;
	return recent * encoder->bits_spent >= all * TRIAL_CODES * LZW_MAX_WIDTH;
}

static void put_string(struct encoder *encoder, unsigned code, size_t position)
{
	const struct lzw_source *source = encoder->source;

	put_bits(encoder, code, encoder->width);
	if (encoder->next == 1u << encoder->width && encoder->width < LZW_MAX_WIDTH)
		encoder->width++;
	if (position == source->count)
		return;

	if (encoder->next < LZW_CODES) {
		uint8_t index = source->indices[position];

		*find_slot(encoder, code, index) =
			(code << 8 | index) << LZW_MAX_WIDTH | encoder->next++;
		encoder->judged_at = position;
	} else if (!source->defer_clears || !full_table_pays(encoder, position)) {
		clear_table(encoder, position);
	}
}

void lzw_encode(const struct lzw_source *source, struct buffer *out)
{
	struct encoder encoder = {
		.source = source,
		.clear = 1u << source->code_size,
		.width = source->code_size + 1,
		.out = out,
	};

	clear_table(&encoder, 0);
	for (size_t position = 0; position < source->count;) {
		unsigned code = match_string(&encoder, &position);

		put_string(&encoder, code, position);
	}
	put_bits(&encoder, encoder.clear + 1, encoder.width);
	put_bits(&encoder, 0, (8 - encoder.bit_count) % 8);
	flush_sub_block(&encoder);
	buffer_add_byte(out, 0);
}
