#include <errno.h>
#include <png.h>
#include <string.h>

#include "cli/cli.h"

static bool write_png(FILE *stream, const void *data, struct error *error)
{
	const struct bitmap *picture = data;
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = (png_uint_32)picture->width,
		.height = (png_uint_32)picture->height,
		.format = picture->has_alpha ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB,
		.flags = PNG_IMAGE_FLAG_FAST,
	};

	if (png_image_write_to_stdio(&image, stream, false, picture->pixels, 0, NULL))
		return true;
	return error_set(error, "%s", ferror(stream) ? strerror(errno) : image.message);
}

bool save_png(const char *path, const struct bitmap *picture, struct error *error)
{
	return save_with(path, write_png, picture, error);
}
