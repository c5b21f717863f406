#include "daemon/control/commands/private.h"

#include <string.h>

static bool add_item(struct playlist *playlist, struct request *request, const char *word,
		     struct error *error)
{
	size_t prefix = strlen(DESCRIPTOR_PREFIX);
	int fd = -1;

	if (strncmp(word, DESCRIPTOR_PREFIX, prefix) == 0) {
		fd = request_take_fd(request);
		if (fd < 0)
			return error_set(error, "%s: no descriptor came with it", word);
		word += prefix;
	} else if (!request_is_privileged(request)) {
		return error_set(error,
				 "%s: only root and the daemon's user may name a path; "
				 "pass files with `flipbook play FILE...`",
				 word);
	} else if (!word[0]) {
		return error_set(error, "an empty name is no file");
	}
	if (!playlist_add(playlist, word, fd, DURATION_ONCE))
		return error_no_memory(error);
	/* Others could put a link there, to a file that only the daemon may read. */
	if (fd >= 0 && word[0] == '/' && request_is_privileged(request))
		playlist->entries[playlist->count - 1].following = FOLLOWING_ASKED;
	return true;
}

static struct playlist *read_playlist(struct request *request, const struct invocation *invocation,
				      struct error *error)
{
	struct playlist *playlist = playlist_create(invocation->argument_count);
	bool ok = playlist || error_no_memory(error);

	for (size_t i = 0; ok && i < invocation->argument_count; i++)
		ok = add_item(playlist, request, invocation->arguments[i], error);
	if (ok)
		return playlist;
	playlist_unref(playlist);
	return NULL;
}

/* A copy, so that it starts at its beginning and leaves the schedule's where that is. */
static struct playlist *copy_section(const struct config *config, const char *name,
				     struct error *error)
{
	const struct playlist_config *section = config_playlist(config, name);

	if (!section) {
		config_refuse_playlist(config, name, error);
		return NULL;
	}
	error_no_memory(error);
	return playlist_from_config(section);
}

bool read_duration_option(const struct invocation *invocation, int64_t *duration,
			  struct error *error)
{
	*duration = 0;
	if (!invocation->duration)
		return true;
	if (!config_parse_duration(invocation->duration, duration, error))
		return error_set(error, "--for: %s", error->text);
	return *duration > 0 || error_set(error, "--for needs a time that is more than 0");
}

void handle_play(struct commands *commands, struct request *request,
		 const struct invocation *invocation)
{
	const struct config *config = players_config(commands->players);
	bool names_something = invocation->argument_count || invocation->playlist;
	struct playlist *playlist = NULL;
	struct error error;
	int64_t duration;

	if (!names_something && !invocation->duration) {
		players_revert(commands->players, invocation->output);
		pending_add(commands, request, WAIT_CONTENT_SHOWN);
		return;
	}
	if (!names_something)
		error_format(&error, "--for needs a file to play for that long");
	else if (read_duration_option(invocation, &duration, &error))
		playlist = invocation->playlist ? copy_section(config, invocation->playlist, &error)
						: read_playlist(request, invocation, &error);
	if (!playlist) {
		request_fail(request, "%s", error.text);
		return;
	}

	struct pending *pending = pending_add(commands, request, WAIT_LOADED);
	if (pending)
		players_play(commands->players, invocation->output, playlist, duration,
			     pending_handle_loaded, pending);
	playlist_unref(playlist);
}
