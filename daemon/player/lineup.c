#include "daemon/player/lineup.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/text.h"

struct lineup *lineup_create(size_t room)
{
	return lineup_ref(calloc(1, sizeof(struct lineup) + room * sizeof(struct lineup_entry)));
}

static char *absolute_path(const char *path)
{
	if (path[0] == '/')
		return strdup(path);

	char *folder = getcwd(NULL, 0), *joined = NULL;
	if (folder && asprintf(&joined, "%s/%s", folder[1] ? folder : "", path) < 0)
		joined = NULL;
	free(folder);
	return joined;
}

bool lineup_add(struct lineup *lineup, const char *path, int fd, int64_t duration)
{
	char *copy = fd < 0 ? absolute_path(path) : strdup(path);

	lineup->entries[lineup->count++] = (struct lineup_entry){ copy, fd, duration };
	if (!copy)
		return false;
	for (size_t length = strlen(copy); length > 1 && copy[length - 1] == '/'; length--)
		copy[length - 1] = '\0';
	return true;
}

struct lineup *lineup_from_paths(char *const *paths, size_t count)
{
	struct lineup *lineup = lineup_create(count);

	for (size_t i = 0; lineup && i < count; i++) {
		if (!lineup_add(lineup, paths[i], -1, DURATION_ONCE)) {
			lineup_unref(lineup);
			return NULL;
		}
	}
	return lineup;
}

struct lineup *lineup_from_playlist(const struct playlist_config *playlist)
{
	struct lineup *lineup = lineup_create(playlist->items.count);
	if (!lineup)
		return NULL;

	lineup->playlist = strdup(playlist->name);
	lineup->order = playlist->order;
	lineup->sync = playlist->sync;
	lineup->fade = playlist->fade;

	bool ok = lineup->playlist;
	for (size_t i = 0; ok && i < playlist->items.count; i++) {
		const struct playlist_item *item = &playlist->items.items[i];

		ok = lineup_add(lineup, item->path, -1,
				item->duration ? item->duration : playlist->duration);
	}
	if (ok)
		return lineup;
	lineup_unref(lineup);
	return NULL;
}

struct lineup *lineup_ref(struct lineup *lineup)
{
	if (lineup)
		lineup->references++;
	return lineup;
}

void lineup_unref(struct lineup *lineup)
{
	if (!lineup || --lineup->references)
		return;
	for (size_t i = 0; i < lineup->count; i++) {
		if (lineup->entries[i].fd >= 0)
			close(lineup->entries[i].fd);
		free(lineup->entries[i].path);
	}
	free(lineup->playlist);
	free(lineup);
}

bool lineup_equals(const struct lineup *a, const struct lineup *b)
{
	if (!a || !b)
		return a == b;
	if (!text_equals(a->playlist, b->playlist) || a->order != b->order || a->sync != b->sync ||
	    a->fade != b->fade || a->count != b->count)
		return false;

	for (size_t i = 0; i < a->count; i++) {
		const struct lineup_entry *x = &a->entries[i], *y = &b->entries[i];

		if (strcmp(x->path, y->path) != 0 || x->fd != y->fd || x->duration != y->duration)
			return false;
	}
	return true;
}
