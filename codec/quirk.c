#include "codec/file.h"

static const char *const quirk_texts[QUIRK_COUNT] = {
	[QUIRK_UNKNOWN_VERSION] = "an unknown version",
	[QUIRK_OLD_VERSION] = "animation or GIF89a extensions in a GIF87a",
	[QUIRK_NO_TRAILER] = "no trailer",
	[QUIRK_AFTER_TRAILER] = "bytes after the trailer",
	[QUIRK_STRAY_ZERO] = "zero bytes between blocks",
	[QUIRK_UNKNOWN_BLOCK] = "an unknown byte between blocks, taken as the end",
	[QUIRK_ANIMEXTS] = "a loop count in ANIMEXTS1.0",
	[QUIRK_LATE_LOOP] = "a loop block after the first frame",
	[QUIRK_REPEATED_LOOP] = "several loop blocks, of which the last wins",
	[QUIRK_CONTROL_SIZE] = "a control extension of the wrong size",
	[QUIRK_REPEATED_CONTROL] = "several control extensions for a frame, of which the last wins",
	[QUIRK_SHORT_DELAY] = "a delay under 20 ms, played as 100 ms",
	[QUIRK_UNDEFINED_DISPOSAL] = "an undefined disposal method",
	[QUIRK_IGNORED_TEXT] = "plain text, which browsers do not draw",
	[QUIRK_CANVAS_GROWN] = "a first frame beyond the screen, which grows to hold it",
	[QUIRK_CLIPPED_FRAME] = "a frame beyond the canvas, which is clipped",
	[QUIRK_EMPTY_FRAME] = "a frame of zero size",
	[QUIRK_NO_PALETTE] = "a frame with no palette",
	[QUIRK_INDEX_BEYOND] = "an index beyond the palette, shown as black",
	[QUIRK_TRANSPARENT_BEYOND] = "a transparent index beyond the palette",
	[QUIRK_CODE_SIZE] = "an LZW minimum code size outside 2 to 8",
	[QUIRK_NO_FIRST_CLEAR] = "LZW data with no first clear code",
	[QUIRK_DEFERRED_CLEAR] = "a full LZW table with a deferred clear code",
	[QUIRK_NO_END_CODE] = "LZW data with no end code",
	[QUIRK_EXCESS_DATA] = "excess data after a frame's last pixel",
};

const char *fgif_file_quirk(const struct fgif_file *file, size_t index)
{
	for (unsigned quirk = 0; quirk < QUIRK_COUNT; quirk++)
		if (file->quirks >> quirk & 1 && index-- == 0)
			return quirk_texts[quirk];
	return NULL;
}
