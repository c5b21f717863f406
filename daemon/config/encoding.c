/* iconv() would do this, but it loads modules that an initramfs does not have. */
#include "daemon/config/encoding.h"

#include <stdlib.h>

#define BYTE_ORDER_MARK 0xfeff
#define NEVER_IN_UTF8 0xff

struct encoding {
	size_t unit_size;
	bool big_endian;
};

static uint32_t read_unit(const uint8_t *bytes, const struct encoding *encoding)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < encoding->unit_size; i++)
		unit = unit << 8 | bytes[encoding->big_endian ? i : encoding->unit_size - 1 - i];
	return unit;
}

/* With no byte-order mark, the first character tells: in a conf it is ASCII. */
static const struct encoding *detect(const struct bytes *text)
{
	static const struct encoding wide[] = {
		{ 4, false }, { 4, true }, { 2, false }, { 2, true }
	};

	for (size_t i = 0; i < ARRAY_SIZE(wide); i++) {
		uint32_t first =
			text->size >= wide[i].unit_size ? read_unit(text->data, &wide[i]) : 0;

		if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
			return &wide[i];
	}
	return NULL;
}

/* Invalid code units stay invalid, so that the reader reports them with their line. */
static uint8_t *write_utf8(uint8_t *out, uint32_t code)
{
	static const uint8_t lead[] = { 0, 0xc0, 0xe0, 0xf0 };
	int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	if (code > 0x10ffff) {
		*out++ = NEVER_IN_UTF8;
		return out;
	}
	*out++ = (uint8_t)(lead[extra] | code >> 6 * extra);
	while (extra--)
		*out++ = (uint8_t)(0x80 | (code >> 6 * extra & 0x3f));
	return out;
}

bool encoding_to_utf8(struct bytes *text, struct error *error)
{
	const struct encoding *encoding = detect(text);
	if (!encoding)
		return true;

	uint8_t *utf8 = malloc(2 * text->size + 1), *out = utf8;
	if (!utf8)
		return error_no_memory(error);

	size_t step = encoding->unit_size, at = 0;
	for (; at + step <= text->size; at += step) {
		uint32_t code = read_unit(text->data + at, encoding);
		uint32_t next = at + 2 * step <= text->size
					? read_unit(text->data + at + step, encoding)
					: 0;

		if (code >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
			code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
			at += step;
		}
		out = write_utf8(out, code);
	}
	if (at < text->size)
		*out++ = NEVER_IN_UTF8;
	*out = '\0';
	free(text->data);
	*text = (struct bytes){ utf8, (size_t)(out - utf8) };
	return true;
}
