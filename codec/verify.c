/* Finds the first frame that would not decode, without decoding any. */
#include "codec/file.h"

#include <stdlib.h>

#include "codec/failure.h"
#include "codec/lzw.h"

struct verifier {
	struct lzw_decoder lzw;
	struct lzw_survey survey;
};

static void learn_from_survey(struct fgif_file *file, struct frame *frame,
			      const struct fgif_image *image, const struct lzw_survey *survey)
{
	file_note_quirk(file, QUIRK_NO_FIRST_CLEAR, survey->no_first_clear);
	file_note_quirk(file, QUIRK_DEFERRED_CLEAR, survey->deferred_clear);
	file_note_quirk(file, QUIRK_NO_END_CODE, survey->no_end_code);
	file_note_quirk(file, QUIRK_EXCESS_DATA, survey->excess_data);
	if (image->code_size < 1 || image->code_size > 8)
		return;

	int literals = 1 << image->code_size;
	int colors = (int)(image->table.count ? image->table.count : file->info.palette.count);

	for (int index = colors; colors && index < literals; index++)
		file_note_quirk(file, QUIRK_INDEX_BEYOND,
				survey->used[index] && index != frame->transparent);
	/* Many encoders name a transparent index in every frame. Unused, it hides a key frame. */
	if (frame->transparent != NO_INDEX &&
	    (frame->transparent >= literals || !survey->used[frame->transparent]))
		frame->transparent = NO_INDEX;
}

/* False if the frame is broken, and has become the file's end. */
static bool verify_frame(struct fgif_file *file, struct verifier *verifier, size_t index)
{
	struct fgif_block block = file_frame_block(file, index);

	if (block.type != FGIF_BLOCK_IMAGE)
		return true;
	lzw_start(&verifier->lzw, file->bytes, &block);

	enum lzw_result result = lzw_survey(&verifier->lzw, &verifier->survey);
	if (result == LZW_DONE) {
		learn_from_survey(file, &file->frames[index], &block.image, &verifier->survey);
		return true;
	}

	bool partial = index == 0 && lzw_pixels_done(&verifier->lzw) > 0;

	lzw_explain(&verifier->lzw, result, index, &file->info.damage);
	block_read_data(file->bytes, &block);
	file->info.frame_count = index + partial;
	file->end = block.offset + (partial ? block.size : 0);
	return false;
}

enum fgif_status file_verify(struct fgif_file *file, struct fgif_error *error)
{
	size_t count = file->info.frame_count;

	/* Even unasked, see whether the last frame of a truncated file is one. */
	if (!count || (!file->verified && file->info.damage.status == FGIF_OK))
		return FGIF_OK;

	struct verifier *verifier = calloc(1, sizeof(*verifier));
	if (!verifier)
		return failure_no_memory(error);
	for (size_t index = file->verified ? 0 : count - 1; index < count; index++)
		if (!verify_frame(file, verifier, index))
			break;
	free(verifier);
	return FGIF_OK;
}
