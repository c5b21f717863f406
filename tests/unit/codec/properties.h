/* What must hold of any bytes at all. The unit tests, the fuzzers and foreign machines share it. */
#ifndef FLIPBOOK_TESTS_UNIT_CODEC_PROPERTIES_H
#define FLIPBOOK_TESTS_UNIT_CODEC_PROPERTIES_H

#include <flipbook/gif.h>

/* Each prints the property that does not hold and aborts. Files that are slow to play are skipped.
 */
void require_sound_decoding(const void *data, size_t size, enum fgif_rendering rendering);
void require_sound_scanning(const void *data, size_t size);
void require_sound_rewriting(const void *data, size_t size, enum fgif_rendering rendering,
			     const struct fgif_edits *edits);

/* The same on every machine. */
uint64_t hash_pixels(const uint32_t *pixels, size_t count);

/* The next of a seeded sequence, below `limit`. */
static inline unsigned random_below(uint64_t *state, size_t limit)
{
	*state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (unsigned)((*state >> 33) % limit);
}

#endif
