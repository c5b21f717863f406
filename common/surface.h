/* Scan-out memory, as the display hands it to the renderer. */
#ifndef FLIPBOOK_COMMON_SURFACE_H
#define FLIPBOOK_COMMON_SURFACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct pixel_channel {
	uint8_t shift, bits;
};

/* A pixel is an integer of 2, 3 or 4 bytes. Bits that belong to no channel are set. */
struct pixel_format {
	uint8_t bytes;
	struct pixel_channel red, green, blue;
	bool big_endian; /* KMS formats never are; fbdev follows the CPU */
};

#define PIXEL_FORMAT_XRGB8888 ((struct pixel_format){ 4, { 16, 8 }, { 8, 8 }, { 0, 8 }, false })
#define PIXEL_FORMAT_RGB888 ((struct pixel_format){ 3, { 16, 8 }, { 8, 8 }, { 0, 8 }, false })
#define PIXEL_FORMAT_RGB565 ((struct pixel_format){ 2, { 11, 5 }, { 5, 6 }, { 0, 5 }, false })

struct surface {
	uint8_t *pixels;
	int width, height;
	size_t stride; /* bytes */
	struct pixel_format format;
};

#endif
