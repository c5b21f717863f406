/* Opens the socket that the settings name. */
#include "daemon/control/commands/private.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/socket-path.h"
#include "daemon/base/log.h"

char *commands_socket_path(const struct commands *commands, const struct config *config)
{
	return socket_path_for_daemon(commands->options.socket,
				      config ? config->control.socket : NULL,
				      commands->options.is_splash);
}

static size_t list_capabilities(void *data, struct capability *outputs, size_t room)
{
	const struct commands *commands = data;
	struct screen_status screen;
	size_t count = 0;

	while (count < room && players_screen_status(commands->players, NULL, count, &screen) &&
	       screen.output) {
		const struct output_info *info = output_info(screen.output);
		const struct pixel_format *format = &info->format;
		int bits = format->red.bits + format->green.bits + format->blue.bits;

		outputs[count++] = (struct capability){ info->width, info->height, bits };
	}
	return count;
}

static bool listen_at(struct commands *commands, const char *path, gid_t group, struct error *error)
{
	struct control_options options = {
		.path = path,
		.listen_fd = service_listen_fd(),
		.group = group,
		.dispatch = commands_dispatch,
		.capabilities = list_capabilities,
		.data = commands,
	};

	if (!path)
		return error_no_memory(error);
	commands->control = control_create(commands->options.base, &options, error);
	return commands->control;
}

static bool is_socket(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISSOCK(status.st_mode);
}

/* A bad group or path in the conf must not leave a sign black, but a second daemon must fail. */
static bool open_socket(struct commands *commands, struct error *error)
{
	const struct config *config = players_config(commands->players);
	char *path = commands_socket_path(commands, config);
	char *usual = commands_socket_path(commands, NULL);
	gid_t group;

	if (!access_find_group(config->control.group, &group, error))
		log_warning("%s; the socket stays closed to other users", error->text);

	bool ok = listen_at(commands, path, group, error);
	if (!ok && path && usual && strcmp(path, usual) != 0 && !is_socket(path)) {
		log_error("%s; listening on %s in its place", error->text, usual);
		ok = listen_at(commands, usual, group, error);
	}
	free(usual);
	free(path);
	return ok;
}

struct commands *commands_create(const struct commands_options *options, struct error *error)
{
	struct commands *commands = malloc(sizeof(*commands));
	if (!commands) {
		error_no_memory(error);
		return NULL;
	}

	*commands = (struct commands){ *options, options->players };
	list_init(&commands->pending);
	list_init(&commands->changes);
	if ((warnings_init(commands) || error_no_memory(error)) && open_socket(commands, error))
		return commands;
	warnings_finish(commands);
	free(commands);
	return NULL;
}

void commands_destroy(struct commands *commands)
{
	if (commands)
		control_destroy(commands->control);
	free(commands);
}
