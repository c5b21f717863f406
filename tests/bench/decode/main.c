/* bench-decode FILE [--alone]: for each decoder its name, least CPU time in ms and pictures' hash.
 */
#include <flipbook/gif.h>
#include <inttypes.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codec/kernels/kernels.h"
#include "common/clock.h"
#include "tests/bench/decode/peers.h"

enum {
	LEAST_ROUNDS = 7,
	MOST_ROUNDS = 200,
	PEERS = 3,
	MOST_CONTESTANTS = 8,
};
#define ENOUGH_TIME (2 * SECOND)

struct contestant {
	const char *name;
	bool (*decode)(struct trial *trial);
	const struct kernels *kernels;
	bool runs;
	uint64_t hash;
	int64_t best;
};

void trial_restart_clock(struct trial *trial)
{
	trial->start = clock_read(CLOCK_THREAD_CPUTIME_ID);
}

void trial_show(struct trial *trial, const void *pixels, int width, int height, size_t stride,
		bool rgba)
{
	for (int y = 0; trial->checking && y < height; y++) {
		const uint8_t *bytes = (const uint8_t *)pixels + (size_t)y * stride;

		for (int x = 0; x < width; x++, bytes += 4) {
			uint32_t pixel;

			memcpy(&pixel, bytes, 4);
			if (rgba)
				pixel = (uint32_t)bytes[3] << 24 |
					(uint32_t)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
			trial->hash = (trial->hash ^ (pixel >> 24 ? pixel : 0)) * 0x100000001b3 + 1;
		}
	}
}

/* As `flipbook check` does it. */
static bool decode_with_flipbook(struct trial *trial)
{
	struct fgif_file *file = fgif_file_parse(trial->bytes.data, trial->bytes.size, NULL, NULL);
	struct fgif_decoder *decoder = file ? fgif_decoder_create(file) : NULL;
	bool ok = decoder;

	if (ok)
		decoder_use_kernels(decoder, trial->kernels);

	for (size_t index = 0; ok && fgif_file_frame(file, index); index++) {
		const struct fgif_info *info = fgif_file_info(file);

		ok = fgif_decoder_seek(decoder, index, SIZE_MAX, NULL) == FGIF_OK;
		fgif_decoder_take_damage(decoder);
		if (ok)
			trial_show(trial, fgif_decoder_canvas(decoder), info->width, info->height,
				   4 * (size_t)info->width, false);
	}
	fgif_decoder_destroy(decoder);
	fgif_file_destroy(file);
	return ok;
}

static void run_once(struct contestant *contestant, struct trial trial)
{
	trial.kernels = contestant->kernels;
	trial_restart_clock(&trial);
	contestant->runs = contestant->decode(&trial);
	if (trial.checking)
		contestant->hash = trial.hash;
	else
		contestant->best =
			MIN(contestant->best, clock_read(CLOCK_THREAD_CPUTIME_ID) - trial.start);
}

int main(int argc, char **argv)
{
	struct contestant contestants[MOST_CONTESTANTS] = {
		{ "libavcodec", decode_with_libavcodec },
		{ "giflib", decode_with_giflib },
		{ "stb_image", decode_with_stb_image },
	};
	struct contestant *end = contestants + PEERS;
	struct trial trial = { .path = argv[1] };
	struct error error = { "usage: bench-decode FILE [--alone]" };

	if (argc < 2 || !file_read(trial.path, FGIF_MAX_FILE_SIZE, &trial.bytes, &error)) {
		fprintf(stderr, "%s\n", error.text);
		return 1;
	}
	/* Ours goes by the names of its kernels, the one that it would choose first. */
	for (const struct kernels *kernels;
	     (kernels = kernels_get((size_t)(end - contestants - PEERS)));)
		*end++ = (struct contestant){ kernels->name, decode_with_flipbook, kernels };
	/* Or the layout of the heap would decide who pays for fresh pages in every round. */
	mallopt(M_MMAP_MAX, 0);
	mallopt(M_TRIM_THRESHOLD, -1);
	for (struct contestant *each = contestants; each < end; each++) {
		each->best = NEVER;
		each->runs = argc == 2 || each == contestants + PEERS;
	}

	/* They take turns, so that a busy moment of the machine falls on all alike. */
	int64_t deadline = clock_now() + ENOUGH_TIME;
	for (int round = 0;
	     round <= LEAST_ROUNDS || (round <= MOST_ROUNDS && clock_now() < deadline); round++) {
		trial.checking = round == 0;
		for (struct contestant *each = contestants; each < end; each++)
			if (each->runs)
				run_once(each, trial);
	}
	for (struct contestant *each = contestants; each < end; each++)
		if (each->runs)
			printf("%s %.4f %016" PRIx64 "\n", each->name,
			       (double)each->best / MILLISECOND, each->hash);
	free(trial.bytes.data);
	return 0;
}
