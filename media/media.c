#include "media/source.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

struct media {
	unsigned references;
	const struct source *source;
	void *state;
	const struct media_info *info;
	bool has_failed;
};

struct media *media_create(const struct source *source, void *state)
{
	struct media *media = malloc(sizeof(*media));

	if (media)
		*media = (struct media){ 1, source, state, source->info(state) };
	else
		source->destroy(state);
	return media;
}

const void *media_state(const struct media *media, const struct source *source)
{
	return media->source == source ? media->state : NULL;
}

bool media_start(struct media *media, struct error *error)
{
	return media->source->start(media->state, error);
}

struct media *media_clone(const struct media *media)
{
	void *state = media->source->clone(media->state);

	return state ? media_create(media->source, state) : NULL;
}

struct media *media_ref(struct media *media)
{
	if (media)
		media->references++;
	return media;
}

void media_unref(struct media *media)
{
	if (!media || --media->references)
		return;
	media->source->destroy(media->state);
	free(media);
}

const struct media_info *media_info(const struct media *media)
{
	return media->info;
}

bool media_equals(const struct media *a, const struct media *b)
{
	return a->source == b->source && strcmp(a->info->name, b->info->name) == 0 &&
	       a->source->equals(a->state, b->state);
}

enum media_status media_seek(struct media *media, size_t frame, size_t budget, struct error *error)
{
	if (media->has_failed) {
		error_format(error, "its decoder has failed");
		return MEDIA_FAILED;
	}

	enum media_status status = media->source->seek(media->state, frame, budget, error);
	media->has_failed = status == MEDIA_FAILED;
	return status;
}

bool media_seek_and_wait(struct media *media, size_t frame, struct error *error)
{
	for (;;) {
		enum media_status status = media_seek(media, frame, SIZE_MAX, error);
		struct pollfd readable = { .fd = media_fd(media), .events = POLLIN };

		if (status == MEDIA_READY || status == MEDIA_FAILED)
			return status == MEDIA_READY;
		if (status == MEDIA_PENDING && poll(&readable, 1, -1) < 0 && errno != EINTR)
			return error_set(error, "cannot wait for a frame: %s", strerror(errno));
	}
}

int media_fd(const struct media *media)
{
	return media->source->fd ? media->source->fd(media->state) : -1;
}

bool media_has_failed(const struct media *media)
{
	return media && media->has_failed;
}

size_t media_position(const struct media *media)
{
	return media->source->position(media->state);
}

struct picture media_picture(const struct media *media)
{
	if (!media)
		return (struct picture){ 0 };

	const struct media_info *info = media->info;
	return (struct picture){ media->source->canvas(media->state), info->width, info->height,
				 info->pixel_aspect, info->has_partial_alpha };
}

struct rect media_take_damage(struct media *media)
{
	return media->source->take_damage(media->state);
}
