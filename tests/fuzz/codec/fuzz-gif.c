/* The reader in both renderings: every kernel, seeking, slicing, verifying and the scanner. */
#include "tests/unit/codec/properties.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	require_sound_decoding(data, size, FGIF_RENDERING_BROWSER);
	require_sound_decoding(data, size, FGIF_RENDERING_SPEC);
	require_sound_scanning(data, size);
	return 0;
}
