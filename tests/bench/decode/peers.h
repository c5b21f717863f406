/* The decoders that are compared. Each goes from a file's bytes to every composited frame. */
#ifndef FLIPBOOK_TESTS_BENCH_DECODE_PEERS_H
#define FLIPBOOK_TESTS_BENCH_DECODE_PEERS_H

#include "common/file.h"

struct trial {
	const char *path;
	struct bytes bytes;
	const struct kernels *kernels; /* for our own decoder */
	bool checking;                 /* hash the pictures; this run's time does not count */
	uint64_t hash;
	int64_t start; /* CPU time */
};

/* Leaves what has been done so far out of the time. */
void trial_restart_clock(struct trial *trial);

/* A frame of 0xAARRGGBB pixels, or if `rgba` of those bytes. */
void trial_show(struct trial *trial, const void *pixels, int width, int height, size_t stride,
		bool rgba);

bool decode_with_libavcodec(struct trial *trial);
bool decode_with_giflib(struct trial *trial);
bool decode_with_stb_image(struct trial *trial);

#endif
