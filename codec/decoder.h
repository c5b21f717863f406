/* The decoder's insides, for tests that choose how it paints. */
#ifndef FLIPBOOK_CODEC_DECODER_H
#define FLIPBOOK_CODEC_DECODER_H

#include "codec/paint.h"

void decoder_use_paint(struct fgif_decoder *decoder, paint_function *paint);

#endif
