/* Requests whose answer has to wait. Their commands have taken effect already. */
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
		if (wait == WAIT_UP || wait == WAIT_LOADED)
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

static bool is_over(const struct players *players, enum wait wait)
{
	if (wait == WAIT_SHOWN || wait == WAIT_CONTENT_SHOWN)
		return players_are_settled(players, wait == WAIT_CONTENT_SHOWN);
	return wait == WAIT_UP && players_status(players)->is_up;
}

static void answer(const struct pending *pending)
{
	if (!pending->warning) {
		request_succeed(pending->request);
		return;
	}

	cJSON *reply = cJSON_CreateObject();
	json_add_text(reply, "warning", pending->warning);
	request_reply(pending->request, reply);
}

void commands_update(struct commands *commands)
{
	list_for_each_safe(pending, &commands->pending) {
		if (!is_over(commands->players, pending->wait))
			continue;
		if (pending->wait == WAIT_UP)
			commands_dispatch(commands, pending->request);
		else
			answer(pending);
		pending_destroy(pending);
	}
}

void commands_stop(struct commands *commands)
{
	if (!commands)
		return;

	settings_abandon(commands);
	list_for_each_safe(pending, &commands->pending) {
		if (request_invocation(pending->request)->command == COMMAND_QUIT)
			request_succeed(pending->request);
		else
			request_fail(pending->request, QUITTING);
		pending_destroy(pending);
	}
}
