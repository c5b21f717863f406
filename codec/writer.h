/* What the rest of the library may ask of a writer. */
#ifndef FLIPBOOK_CODEC_WRITER_H
#define FLIPBOOK_CODEC_WRITER_H

#include "codec/buffer.h"

/* Adds an image whose sub-blocks are ready. */
void writer_add_encoded(struct fgif_writer *writer, const struct fgif_image *image,
			const struct buffer *data);

#endif
