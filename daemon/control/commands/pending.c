/* Requests whose answer has to wait. */
#include "daemon/control/commands/private.h"

#include <stdlib.h>
#include <string.h>

struct pending {
	struct list link;
	struct commands *commands;
	struct request *request;
	enum wait wait;
	char *warning; /* for the reply, or NULL */
};

struct pending *pending_add(struct commands *commands, struct request *request, enum wait wait)
{
	struct pending *pending = malloc(sizeof(*pending));

	if (!pending) {
		/*
		 * A command that has taken effect is reported as done, though it is not yet
		 * visible.
		 */
		if (wait <= WAIT_LOADED)
			request_fail(request, "out of memory");
		else
			request_succeed(request);
		return NULL;
	}
	*pending = (struct pending){ .commands = commands, .request = request, .wait = wait };
	list_append(&commands->pending, &pending->link);
	players_notify(commands->players);
	return pending;
}

enum wait wait_for_resync(const struct commands *commands, const char *output)
{
	struct screen_status screen;

	for (size_t i = 0; players_screen_status(commands->players, output, i, &screen); i++) {
		if (screen.playlist && screen.playlist->sync == SYNC_CLOCK)
			return WAIT_CONTENT_SHOWN;
	}
	return WAIT_SHOWN;
}

static void pending_destroy(struct pending *pending)
{
	list_remove(&pending->link);
	free(pending->warning);
	free(pending);
}

void pending_handle_loaded(void *data, const char *error, const char *warning)
{
	struct pending *pending = data;

	if (error) {
		request_fail(pending->request, "%s", error);
		pending_destroy(pending);
		return;
	}
	pending->wait = WAIT_SHOWN;
	pending->warning = warning ? strdup(warning) : NULL;
}

static enum command_id command_of(const struct pending *pending)
{
	return request_invocation(pending->request)->command;
}

static bool is_over(const struct pending *pending)
{
	const struct commands *commands = pending->commands;
	enum wait wait = pending->wait;

	if (wait == WAIT_UP)
		return players_status(commands->players)->is_up;
	if (wait == WAIT_WARNINGS)
		return warnings_are_ready(commands);
	return (wait == WAIT_SHOWN || wait == WAIT_CONTENT_SHOWN) &&
	       players_are_settled(commands->players, wait == WAIT_CONTENT_SHOWN) &&
	       (command_of(pending) != COMMAND_RELOAD || warnings_are_ready(commands));
}

static void answer(const struct pending *pending)
{
	cJSON *warnings =
		command_of(pending) == COMMAND_RELOAD ? warnings_describe(pending->commands) : NULL;

	if (!pending->warning && !cJSON_GetArraySize(warnings)) {
		cJSON_Delete(warnings);
		request_succeed(pending->request);
		return;
	}

	cJSON *reply = cJSON_CreateObject();
	if (warnings)
		json_add(reply, "warnings", warnings);
	else
		json_add_text(reply, "warning", pending->warning);
	request_reply(pending->request, reply);
}

void commands_update(struct commands *commands)
{
	list_for_each_safe(pending, &commands->pending) {
		if (!is_over(pending))
			continue;
		if (pending->wait == WAIT_UP)
			commands_dispatch(commands, pending->request);
		else if (pending->wait == WAIT_WARNINGS)
			status_reply(commands, pending->request);
		else
			answer(pending);
		pending_destroy(pending);
	}
	/* Not sooner, so that the check does not delay the first picture. */
	if (players_status(commands->players)->is_up)
		warnings_handle_start(commands);
}

void commands_stop(struct commands *commands)
{
	if (!commands)
		return;

	settings_abandon(commands);
	warnings_finish(commands);
	list_for_each_safe(pending, &commands->pending) {
		if (command_of(pending) == COMMAND_QUIT)
			request_succeed(pending->request);
		else
			request_fail(pending->request, QUITTING);
		pending_destroy(pending);
	}
}
