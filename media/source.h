/* What a format implements to stand behind media.h, which has the contracts. */
#ifndef FLIPBOOK_MEDIA_SOURCE_H
#define FLIPBOOK_MEDIA_SOURCE_H

#include "media/media.h"

struct source {
	/* Returns the state that the other functions are given. */
	void *(*open)(const struct media_options *options, int fd, enum media_failure *failure,
		      struct error *error);
	bool (*start)(void *state, struct error *error);
	void *(*clone)(const void *state);
	void (*destroy)(void *state);

	const struct media_info *(*info)(const void *state);
	bool (*equals)(const void *state, const void *other);

	/* Not called again after it has failed. */
	enum media_status (*seek)(void *state, size_t frame, size_t budget, struct error *error);
	int (*fd)(const void *state); /* NULL if seek() never gives MEDIA_PENDING */
	size_t (*position)(const void *state);
	const uint32_t *(*canvas)(const void *state);
	struct rect (*take_damage)(void *state);
};

/* Takes over `state`, and destroys it on failure. */
struct media *media_create(const struct source *source, void *state);

/* The state, or NULL if the object has another source. */
const void *media_state(const struct media *media, const struct source *source);

#endif
