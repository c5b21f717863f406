#include "codec/block.h"

/* What the next byte is, once scanner->skip bytes have gone by. */
enum scanner_state {
	SCAN_G,
	SCAN_I,
	SCAN_F,
	SCAN_SCREEN_FLAGS,
	SCAN_INTRODUCER,
	SCAN_IMAGE_FLAGS,
	SCAN_SUB_BLOCK,
};

static enum fgif_status expect(struct fgif_scanner *scanner, enum scanner_state state,
			       unsigned skip)
{
	*scanner = (struct fgif_scanner){ state, skip };
	return FGIF_AGAIN;
}

static enum fgif_status scan_introducer(struct fgif_scanner *scanner, uint8_t byte)
{
	switch (byte) {
	case 0:
		return FGIF_AGAIN;
	case INTRODUCER_EXTENSION:
		return expect(scanner, SCAN_SUB_BLOCK, 1); /* the label */
	case INTRODUCER_IMAGE:
		return expect(scanner, SCAN_IMAGE_FLAGS, 8); /* the rectangle */
	case INTRODUCER_TRAILER:
		return FGIF_OK;
	default:
		return FGIF_CORRUPT;
	}
}

static enum fgif_status scan_byte(struct fgif_scanner *scanner, uint8_t byte)
{
	switch (scanner->state) {
	case SCAN_G:
		return byte == 'G' ? expect(scanner, SCAN_I, 0) : FGIF_NOT_GIF;
	case SCAN_I:
		return byte == 'I' ? expect(scanner, SCAN_F, 0) : FGIF_NOT_GIF;
	case SCAN_F: /* then the version and the size */
		return byte == 'F' ? expect(scanner, SCAN_SCREEN_FLAGS, 7) : FGIF_NOT_GIF;
	case SCAN_SCREEN_FLAGS: /* then the background, the aspect and the table */
		return expect(scanner, SCAN_INTRODUCER, 2 + 3 * table_count(byte));
	case SCAN_IMAGE_FLAGS: /* then the table and the code size */
		return expect(scanner, SCAN_SUB_BLOCK, 3 * table_count(byte) + 1);
	case SCAN_SUB_BLOCK:
		return expect(scanner, byte ? SCAN_SUB_BLOCK : SCAN_INTRODUCER, byte);
	default:
		return scan_introducer(scanner, byte);
	}
}

enum fgif_status fgif_scanner_feed(struct fgif_scanner *scanner, const void *data, size_t size,
				   size_t *used)
{
	const uint8_t *bytes = data;
	enum fgif_status status = FGIF_AGAIN;

	for (*used = 0; *used < size && status == FGIF_AGAIN;) {
		size_t skipped = MIN(scanner->skip, size - *used);

		scanner->skip -= (uint32_t)skipped;
		*used += skipped;
		if (*used < size)
			status = scan_byte(scanner, bytes[(*used)++]);
	}
	return status;
}
