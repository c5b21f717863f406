/* giflib gives indices only. The compositing here is the plain loop that its users write. */
#include "tests/bench/decode/peers.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

static int read_bytes(GifFileType *gif, GifByteType *to, int wanted)
{
	struct bytes *left = gif->UserData;
	size_t size = MIN((size_t)wanted, left->size);

	memcpy(to, left->data, size);
	left->data += size;
	left->size -= size;
	return (int)size;
}

static void draw(const GifFileType *gif, const SavedImage *image, int transparent, uint32_t *canvas)
{
	const GifImageDesc *place = &image->ImageDesc;
	const ColorMapObject *map = place->ColorMap ? place->ColorMap : gif->SColorMap;
	int width = MIN(place->Width, gif->SWidth - place->Left);
	uint32_t colors[256];

	for (int i = 0; i < 256; i++) {
		GifColorType color =
			map && i < map->ColorCount ? map->Colors[i] : (GifColorType){ 0 };

		colors[i] =
			0xff000000 | (uint32_t)(color.Red << 16 | color.Green << 8 | color.Blue);
	}
	for (int y = 0; y < MIN(place->Height, gif->SHeight - place->Top); y++) {
		const GifByteType *indices = &image->RasterBits[y * place->Width];

		for (int x = 0; x < width; x++)
			if (indices[x] != transparent)
				canvas[(place->Top + y) * gif->SWidth + place->Left + x] =
					colors[indices[x]];
	}
}

/* Copies an image's rectangle from one canvas to another, or clears it if there is no source. */
static void copy_place(const GifFileType *gif, const GifImageDesc *place, uint32_t *to,
		       const uint32_t *from)
{
	int width = MIN(place->Width, gif->SWidth - place->Left);

	for (int y = place->Top; width > 0 && y < MIN(place->Top + place->Height, gif->SHeight);
	     y++) {
		int start = y * gif->SWidth + place->Left;

		if (from)
			memcpy(to + start, from + start, 4 * (size_t)width);
		else
			memset(to + start, 0, 4 * (size_t)width);
	}
}

static bool composite(struct trial *trial, GifFileType *gif)
{
	size_t pixels = (size_t)gif->SWidth * (size_t)gif->SHeight;
	uint32_t *canvas = calloc(pixels, 4), *saved = malloc(4 * pixels);
	bool ok = canvas && saved;

	for (int i = 0; ok && i < gif->ImageCount; i++) {
		const SavedImage *image = &gif->SavedImages[i];
		GraphicsControlBlock control;

		DGifSavedExtensionToGCB(gif, i, &control);
		if (control.DisposalMode == DISPOSE_PREVIOUS)
			copy_place(gif, &image->ImageDesc, saved, canvas);
		draw(gif, image, control.TransparentColor, canvas);
		trial_show(trial, canvas, gif->SWidth, gif->SHeight, 4 * (size_t)gif->SWidth,
			   false);
		if (control.DisposalMode == DISPOSE_PREVIOUS)
			copy_place(gif, &image->ImageDesc, canvas, saved);
		else if (control.DisposalMode == DISPOSE_BACKGROUND)
			copy_place(gif, &image->ImageDesc, canvas, NULL);
	}
	free(saved);
	free(canvas);
	return ok;
}

bool decode_with_giflib(struct trial *trial)
{
	struct bytes left = trial->bytes;
	GifFileType *gif = DGifOpen(&left, read_bytes, NULL);
	bool ok = gif && DGifSlurp(gif) == GIF_OK && composite(trial, gif);

	DGifCloseFile(gif, NULL);
	return ok;
}
