#include "daemon/player/clip.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define SIGNATURE_SIZE 6

static bool read_rhythm(struct rhythm *rhythm, const struct fgif_file *file)
{
	rhythm->frames = fgif_file_info(file)->frame_count;
	rhythm->starts_ms = calloc(rhythm->frames + 1, sizeof(*rhythm->starts_ms));
	if (!rhythm->starts_ms)
		return false;

	for (size_t i = 0; i < rhythm->frames; i++) {
		const struct fgif_frame *frame = fgif_file_frame(file, i);

		rhythm->starts_ms[i + 1] = rhythm->starts_ms[i] + frame->delay_ms;
		if (!frame->waits_for_input)
			continue;
		if (!rhythm->waits)
			rhythm->waits = calloc(rhythm->frames, sizeof(*rhythm->waits));
		if (!rhythm->waits)
			return false;
		rhythm->waits[i] = true;
	}
	return true;
}

static enum clip_failure classify(enum fgif_status status, size_t size)
{
	if (status == FGIF_NO_MEMORY)
		return CLIP_UNLUCKY;
	if (status == FGIF_TRUNCATED || status == FGIF_NO_IMAGE || size < SIGNATURE_SIZE)
		return CLIP_CUT_SHORT;
	return CLIP_UNPLAYABLE;
}

static bool fill_clip(struct clip *clip, const struct clip_source *source,
		      enum clip_failure *failure, struct error *error)
{
	struct fgif_options options = {
		.rendering = source->rendering == RENDERING_SPEC ? FGIF_RENDERING_SPEC
								 : FGIF_RENDERING_BROWSER,
		.verify = true,
		.carried_palette = source->carried_palette,
	};
	struct fgif_error cause;

	clip->rendering = source->rendering;
	clip->name = strdup(source->name);
	if (!clip->name)
		return error_no_memory(error);

	if (!file_read_fd(source->fd, FGIF_MAX_FILE_SIZE, &clip->bytes, error)) {
		if (errno == EINVAL || errno == EFBIG)
			*failure = CLIP_UNPLAYABLE;
		return false;
	}
	clip->file = fgif_file_parse(clip->bytes.data, clip->bytes.size, &options, &cause);
	if (!clip->file) {
		*failure = classify(cause.status, clip->bytes.size);
		return error_set(error, "%s", cause.text);
	}
	clip->info = fgif_file_info(clip->file);
	return read_rhythm(&clip->rhythm, clip->file) || error_no_memory(error);
}

struct clip *clip_load(const struct clip_source *source, enum clip_failure *failure,
		       struct error *error)
{
	struct clip *clip = clip_ref(calloc(1, sizeof(*clip)));

	*failure = CLIP_UNLUCKY;
	if (clip ? fill_clip(clip, source, failure, error) : error_no_memory(error))
		return clip;
	clip_unref(clip);
	return NULL;
}

struct clip *clip_ref(struct clip *clip)
{
	if (clip)
		clip->references++;
	return clip;
}

void clip_unref(struct clip *clip)
{
	if (!clip || --clip->references)
		return;
	free(clip->rhythm.waits);
	free(clip->rhythm.starts_ms);
	fgif_file_destroy(clip->file);
	free(clip->bytes.data);
	free(clip->name);
	free(clip);
}

bool clip_equals(const struct clip *a, const struct clip *b)
{
	return a->rendering == b->rendering && strcmp(a->name, b->name) == 0 &&
	       a->bytes.size == b->bytes.size &&
	       memcmp(a->bytes.data, b->bytes.data, a->bytes.size) == 0;
}

const char *clip_flaw(const struct clip *clip)
{
	if (clip->info->damage.status != FGIF_OK)
		return clip->info->damage.text;
	return clip->info->warning.status != FGIF_OK ? clip->info->warning.text : NULL;
}

struct reel *reel_create(struct clip *clip)
{
	struct reel *reel = reel_ref(calloc(1, sizeof(*reel)));
	if (!reel)
		return NULL;

	reel->decoder = fgif_decoder_create(clip->file);
	if (!reel->decoder) {
		free(reel);
		return NULL;
	}
	reel->clip = clip_ref(clip);
	return reel;
}

struct reel *reel_ref(struct reel *reel)
{
	if (reel)
		reel->references++;
	return reel;
}

void reel_unref(struct reel *reel)
{
	if (!reel || --reel->references)
		return;
	fgif_decoder_destroy(reel->decoder);
	clip_unref(reel->clip);
	free(reel);
}
