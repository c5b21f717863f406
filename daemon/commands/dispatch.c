#include "daemon/commands/commands.h"

#include <string.h>
#include <strings.h>

#include "daemon/commands/pending.h"
#include "daemon/outputs.h"
#include "daemon/overlay.h"
#include "daemon/settings.h"

static const char *first_argument(const struct call *call)
{
	return call->invocation->argument_count ? call->invocation->arguments[0] : "";
}

static void command_set(const struct call *call)
{
	for (size_t i = 0; i < call->invocation->argument_count; i++) {
		const char *assignment = call->invocation->arguments[i];

		if (!request_is_privileged(call->request) && config_is_privileged(assignment)) {
			request_fail(call->request,
				     "%s: only root and the daemon's user may set this",
				     assignment);
			return;
		}
	}
	settings_set(call->daemon, call->request);
}

static void command_reload(const struct call *call)
{
	settings_reload(call->daemon, call->request);
}

static void command_message(const struct call *call)
{
	if (overlay_set_message(call->daemon, first_argument(call)))
		pending_answer_when_shown(call->daemon, call->request, false);
	else
		request_fail(call->request, "out of memory");
}

static bool parse_percent(const char *text, double *percent)
{
	char number[32];
	size_t length = strcspn(text, "%");

	if (length >= sizeof(number) || (text[length] && text[length + 1]))
		return false;
	*(char *)mempcpy(number, text, length) = '\0';
	return config_parse_number(number, percent) && *percent >= 0 && *percent <= 100;
}

static void command_progress(const struct call *call)
{
	const char *text = first_argument(call);
	double percent = NO_PROGRESS;

	if (text[0] && !parse_percent(text, &percent)) {
		request_fail(call->request, "%s is not a percentage from 0 to 100", text);
		return;
	}
	overlay_set_progress(call->daemon, percent);
	pending_answer_when_shown(call->daemon, call->request, false);
}

static void command_ask(const struct call *call)
{
	if (request_is_privileged(call->request))
		boot_ask(call->daemon->boot, call->request);
	else
		request_fail(call->request, "only root and the daemon's user may ask for a secret");
}

static void command_release_or_acquire(const struct call *call)
{
	bool releases = call->invocation->command == COMMAND_RELEASE;

	outputs_set_released(call->daemon, releases);
	pending_answer_when_shown(call->daemon, call->request, !releases);
}

static void command_power(const struct call *call)
{
	stage_set_power(&call->daemon->stage, call->seat, !strcasecmp(first_argument(call), "on"));
	pending_answer_when_shown(call->daemon, call->request, false);
}

static void command_quit(const struct call *call)
{
	quit_begin(call->daemon, call->invocation->keep, call->invocation->now);
	pending_answer_at_exit(call->daemon, call->request);
}

static void command_outputs(const struct call *call)
{
	request_reply(call->request,
		      display_describe(call->daemon->display, call->invocation->verbose));
}

static void (*const handlers[COMMAND_COUNT])(const struct call *call) = {
	[COMMAND_STATUS] = command_status,
	[COMMAND_PLAY] = command_play,
	[COMMAND_PAUSE] = command_transport,
	[COMMAND_RESUME] = command_transport,
	[COMMAND_STOP] = command_stop,
	[COMMAND_NEXT] = command_transport,
	[COMMAND_PREVIOUS] = command_transport,
	[COMMAND_SEEK] = command_transport,
	[COMMAND_STEP] = command_transport,
	[COMMAND_SPEED] = command_transport,
	[COMMAND_CONTINUE] = command_transport,
	[COMMAND_SET] = command_set,
	[COMMAND_RELOAD] = command_reload,
	[COMMAND_MESSAGE] = command_message,
	[COMMAND_PROGRESS] = command_progress,
	[COMMAND_ASK] = command_ask,
	[COMMAND_SCREENSHOT] = command_screenshot,
	[COMMAND_RELEASE] = command_release_or_acquire,
	[COMMAND_ACQUIRE] = command_release_or_acquire,
	[COMMAND_POWER] = command_power,
	[COMMAND_QUIT] = command_quit,
	[COMMAND_OUTPUTS] = command_outputs,
	[COMMAND_SCHEDULE] = command_schedule,
};

bool call_init(struct call *call, struct daemon *daemon, struct request *request)
{
	const struct invocation *invocation = request_invocation(request);
	struct error present = { "" };

	*call = (struct call){ daemon, request, invocation };
	if (!invocation->output)
		return true;
	call->seat = stage_find(&daemon->stage, invocation->output);
	if (call->seat)
		return true;

	STAGE_FOREACH_PRESENT(seat, &daemon->stage)
		error_format(&present, "%s%s%s", present.text, present.text[0] ? ", " : "",
			     seat->screen.output ? seat->screen.name : "none");
	request_fail(request, "no output is named %s; in use: %s", invocation->output,
		     present.text);
	return false;
}

void commands_dispatch(void *data, struct request *request)
{
	struct daemon *daemon = data;
	struct call call;

	/* A script that starts the daemon and asks at once should hear of its first picture. */
	if (!daemon->is_up && !request_invocation(request)->now) {
		pending_dispatch_when_up(daemon, request);
		return;
	}
	calendar_check(daemon);
	if (call_init(&call, daemon, request))
		handlers[call.invocation->command](&call);
}
