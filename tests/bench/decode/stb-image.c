#include "tests/bench/decode/peers.h"

#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_GIF
#include <stb/stb_image.h>

/* Frame by frame: the public function would also copy each one into a single huge array. */
bool decode_with_stb_image(struct trial *trial)
{
	stbi__context context;
	stbi__gif gif = { 0 };
	stbi_uc *frame;
	int channels;

	stbi__start_mem(&context, trial->bytes.data, (int)trial->bytes.size);
	while ((frame = stbi__gif_load_next(&context, &gif, &channels, 4, NULL)) &&
	       frame != (stbi_uc *)&context)
		trial_show(trial, frame, gif.w, gif.h, 4 * (size_t)gif.w, true);
	free(gif.out);
	free(gif.history);
	free(gif.background);
	return frame; /* the context marks the end */
}
