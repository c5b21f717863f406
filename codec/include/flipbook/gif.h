/* libflipbook-gif: GIF bytes to composited frames and back. */
#ifndef FLIPBOOK_GIF_H
#define FLIPBOOK_GIF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FGIF_MAX_SIDE 16384
#define FGIF_MAX_PIXELS (1 << 26)
#define FGIF_MAX_FILE_SIZE (1 << 30)

struct fgif_file;
struct fgif_decoder;

enum fgif_rendering {
	FGIF_RENDERING_BROWSER,
	FGIF_RENDERING_SPEC,
};

enum fgif_status {
	FGIF_OK,
	FGIF_AGAIN,
	FGIF_NO_MEMORY,
	FGIF_NOT_GIF,
	FGIF_TOO_LARGE,
	FGIF_NO_IMAGE,
	FGIF_TRUNCATED,
	FGIF_CORRUPT,
};

struct fgif_error {
	enum fgif_status status;
	size_t offset;
	char text[160]; /* the cause with its byte offset, ready to follow a file's name */
};

struct fgif_rect {
	int x, y, width, height;
};

struct fgif_palette {
	unsigned count;       /* 0: there is none */
	uint32_t colors[256]; /* 0xAARRGGBB */
};

struct fgif_options {
	enum fgif_rendering rendering;
	/* Check the image data too, so that every counted frame is sure to decode. */
	bool verify;
	/* In spec rendering, the last global palette seen, or NULL. It is copied. */
	const struct fgif_palette *carried_palette;
};

struct fgif_info {
	int width, height;   /* of the canvas */
	double pixel_aspect; /* width over height, as it is to be shown */
	size_t frame_count;  /* 0 only for a stream that just loads a palette */
	unsigned plays;      /* 0 is forever */
	bool has_trailer;
	struct fgif_palette palette; /* the file's own global palette */
	struct fgif_error damage;    /* FGIF_OK if the file is whole */
	struct fgif_error warning;   /* FGIF_OK if there is none */
};

struct fgif_frame {
	uint32_t delay_ms; /* as it is to be played */
	bool waits_for_input;
};

/* `data` must outlive the file. NULL if no frame can be shown. */
struct fgif_file *fgif_file_parse(const void *data, size_t size, const struct fgif_options *options,
				  struct fgif_error *error);
void fgif_file_destroy(struct fgif_file *file);
const struct fgif_info *fgif_file_info(const struct fgif_file *file);
const struct fgif_frame *fgif_file_frame(const struct fgif_file *file, size_t index);

/* Makes every allocation that decoding needs. `file` must outlive the decoder. */
struct fgif_decoder *fgif_decoder_create(const struct fgif_file *file);
void fgif_decoder_destroy(struct fgif_decoder *decoder);

/*
 * Works towards showing frame `index`, from where the decoder is or from the nearest frame that
 * needs no earlier one. Returns FGIF_AGAIN after about `budget` pixels of work, even inside a
 * frame; the canvas is then no picture. The next call may name another frame.
 */
enum fgif_status fgif_decoder_seek(struct fgif_decoder *decoder, size_t index, size_t budget,
				   struct fgif_error *error);

/* The frame on the canvas; after FGIF_AGAIN, the one that is being worked on. */
size_t fgif_decoder_position(const struct fgif_decoder *decoder);

/* width * height pixels of 0xAARRGGBB, each opaque or 0. The address never changes. */
const uint32_t *fgif_decoder_canvas(const struct fgif_decoder *decoder);

/* What has changed on the canvas since the last call. */
struct fgif_rect fgif_decoder_take_damage(struct fgif_decoder *decoder);

/* Finds where a GIF ends in bytes that arrive piece by piece. Start from all zeroes. */
struct fgif_scanner {
	uint32_t state, skip;
};

/* FGIF_AGAIN: all were used, more must come. FGIF_OK: the trailer was the last of `*used` bytes. */
enum fgif_status fgif_scanner_feed(struct fgif_scanner *scanner, const void *data, size_t size,
				   size_t *used);

#endif
