/* A GIF, and then two bytes that choose the edits. */
#include "tests/unit/codec/properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (size < 2)
		return 0;

	unsigned flags = data[size - 2], value = data[size - 1];
	struct fgif_edits edits = {
		.optimize = flags & 0x01,
		.interlace = flags & 0x02,
		.reencode = flags & 0x04,
		.set_delay = flags & 0x08,
		.delay_ms = value * value * 10,
		.set_plays = flags & 0x10,
		.plays = value * 257,
		.speed = flags & 0x20 ? (value * value + 1) / 256.0 : 0,
		.comment = flags & 0x40 ? "a comment" : NULL,
	};

	require_sound_rewriting(data, size - 2,
				flags & 0x80 ? FGIF_RENDERING_SPEC : FGIF_RENDERING_BROWSER,
				&edits);
	return 0;
}
