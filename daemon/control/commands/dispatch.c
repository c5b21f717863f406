/* From a request to its handler, and the handlers that are only a few lines. */
#include "daemon/control/commands/private.h"

#include <string.h>
#include <strings.h>

static const char *first_argument(const struct invocation *invocation)
{
	return invocation->argument_count ? invocation->arguments[0] : "";
}

static void handle_stop(struct commands *commands, struct request *request,
			const struct invocation *invocation)
{
	players_blank(commands->players, invocation->output);
	pending_add(commands, request, WAIT_SHOWN);
}

static void handle_message(struct commands *commands, struct request *request,
			   const struct invocation *invocation)
{
	const char *text = first_argument(invocation);
	struct error error;
	int64_t duration;

	if (!read_duration_option(invocation, &duration, &error))
		request_fail(request, "%s", error.text);
	else if (duration && !text[0])
		request_fail(request, "--for needs a text to show for that long");
	else if (!players_set_message(commands->players, invocation->output, text, duration))
		request_fail(request, "out of memory");
	else
		pending_add(commands, request, WAIT_SHOWN);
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

static void handle_progress(struct commands *commands, struct request *request,
			    const struct invocation *invocation)
{
	const char *text = first_argument(invocation);
	double percent = -1;

	if (text[0] && !parse_percent(text, &percent)) {
		request_fail(request, "%s is not a percentage from 0 to 100", text);
		return;
	}
	players_set_progress(commands->players, percent);
	pending_add(commands, request, WAIT_SHOWN);
}

static void handle_ask(struct commands *commands, struct request *request,
		       const struct invocation *invocation)
{
	if (request_is_privileged(request))
		commands->options.ask(commands->options.data, request);
	else
		request_fail(request, "only root and the daemon's user may ask for a secret");
}

static void handle_release_or_acquire(struct commands *commands, struct request *request,
				      const struct invocation *invocation)
{
	bool releases = invocation->command == COMMAND_RELEASE;

	players_set_released(commands->players, releases);
	pending_add(commands, request, releases ? WAIT_SHOWN : WAIT_CONTENT_SHOWN);
}

static void handle_power(struct commands *commands, struct request *request,
			 const struct invocation *invocation)
{
	bool on = strcasecmp(first_argument(invocation), "on") == 0;

	players_set_power(commands->players, invocation->output, on);
	pending_add(commands, request,
		    on ? wait_for_resync(commands, invocation->output) : WAIT_SHOWN);
}

static void handle_quit(struct commands *commands, struct request *request,
			const struct invocation *invocation)
{
	players_quit(commands->players, invocation->keep, invocation->now);
	pending_add(commands, request, WAIT_EXIT);
}

static void handle_outputs(struct commands *commands, struct request *request,
			   const struct invocation *invocation)
{
	request_reply(request,
		      display_describe(players_display(commands->players), invocation->verbose));
}

static handler *const handlers[COMMAND_COUNT] = {
	[COMMAND_STATUS] = handle_status,
	[COMMAND_PLAY] = handle_play,
	[COMMAND_PAUSE] = handle_move,
	[COMMAND_RESUME] = handle_move,
	[COMMAND_STOP] = handle_stop,
	[COMMAND_NEXT] = handle_move,
	[COMMAND_PREVIOUS] = handle_move,
	[COMMAND_SEEK] = handle_move,
	[COMMAND_STEP] = handle_move,
	[COMMAND_SPEED] = handle_move,
	[COMMAND_CONTINUE] = handle_move,
	[COMMAND_SET] = handle_settings,
	[COMMAND_RELOAD] = handle_settings,
	[COMMAND_MESSAGE] = handle_message,
	[COMMAND_PROGRESS] = handle_progress,
	[COMMAND_ASK] = handle_ask,
	[COMMAND_SCREENSHOT] = handle_screenshot,
	[COMMAND_RELEASE] = handle_release_or_acquire,
	[COMMAND_ACQUIRE] = handle_release_or_acquire,
	[COMMAND_POWER] = handle_power,
	[COMMAND_QUIT] = handle_quit,
	[COMMAND_OUTPUTS] = handle_outputs,
	[COMMAND_SCHEDULE] = handle_schedule,
};

static void refuse_output(const struct players *players, struct request *request, const char *name)
{
	struct screen_status screen;
	struct error present = { "" };

	for (size_t i = 0; players_screen_status(players, NULL, i, &screen); i++)
		error_format(&present, "%s%s%s", present.text, i ? ", " : "",
			     screen.output ? screen.name : "none");
	request_fail(request, "no output is named %s; in use: %s", name, present.text);
}

void commands_dispatch(void *data, struct request *request)
{
	struct commands *commands = data;
	const struct invocation *invocation = request_invocation(request);
	struct screen_status screen;

	/* A script that starts the daemon and asks at once gets the status of its first picture. */
	if (!players_status(commands->players)->is_up && !invocation->now) {
		pending_add(commands, request, WAIT_UP);
		return;
	}
	players_refresh(commands->players);
	if (!invocation->output ||
	    players_screen_status(commands->players, invocation->output, 0, &screen))
		handlers[invocation->command](commands, request, invocation);
	else
		refuse_output(commands->players, request, invocation->output);
}
