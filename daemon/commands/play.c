#include "daemon/commands/commands.h"

#include <string.h>

#include "daemon/commands/pending.h"

static bool add_item(struct lineup *lineup, struct request *request, const char *word,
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
	return lineup_add(lineup, word, fd, DURATION_ONCE) || error_no_memory(error);
}

static struct channel *open_items(const struct call *call, struct error *error)
{
	const struct invocation *invocation = call->invocation;
	struct lineup *lineup = lineup_create(invocation->argument_count);
	struct channel *channel = NULL;
	bool ok = lineup;

	error_format(error, "out of memory");
	for (size_t i = 0; ok && i < invocation->argument_count; i++)
		ok = add_item(lineup, call->request, invocation->arguments[i], error);
	if (ok)
		channel = stage_open_channel(&call->daemon->stage, lineup);
	lineup_unref(lineup);
	return channel;
}

static bool read_duration(const struct invocation *invocation, int64_t *duration,
			  struct error *error)
{
	*duration = 0;
	if (!invocation->duration)
		return true;
	if (!invocation->argument_count)
		return error_set(error, "--for needs a file to play for that long");
	if (!config_parse_duration(invocation->duration, duration, error))
		return error_set(error, "--for: %s", error->text);
	return *duration > 0 || error_set(error, "--for needs a time that is more than 0");
}

void command_play(const struct call *call)
{
	struct error error;
	int64_t duration;

	if (!read_duration(call->invocation, &duration, &error)) {
		request_fail(call->request, "%s", error.text);
		return;
	}
	if (!call->invocation->argument_count) {
		stage_forget_orders(&call->daemon->stage, call->seat);
		pending_answer_when_shown(call->daemon, call->request, true);
		return;
	}

	struct channel *channel = open_items(call, &error);
	if (channel)
		pending_audition(call->daemon, call->request, channel, duration);
	else
		request_fail(call->request, "%s", error.text);
}

void command_stop(const struct call *call)
{
	struct stage *stage = &call->daemon->stage;
	struct channel *background = stage_open_channel(stage, NULL);

	if (!background) {
		request_fail(call->request, "out of memory");
		return;
	}
	stage_set_layer(stage, call->seat, LAYER_INTRO, NULL);
	stage_set_layer(stage, call->seat, LAYER_INTERRUPTION, NULL);
	stage_set_layer(stage, call->seat, LAYER_STOP, background);
	channel_unref(background);
	pending_answer_when_shown(call->daemon, call->request, false);
}
