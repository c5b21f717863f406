/* pause, resume, next, previous, seek, step, continue and speed. */
#include "daemon/control/commands/private.h"

#include <errno.h>
#include <stdlib.h>

static bool read_move(const struct invocation *invocation, struct move *move, struct error *error)
{
	static const enum move_type types[COMMAND_COUNT] = {
		[COMMAND_PAUSE] = MOVE_PAUSE,       [COMMAND_RESUME] = MOVE_RESUME,
		[COMMAND_NEXT] = MOVE_NEXT,         [COMMAND_PREVIOUS] = MOVE_PREVIOUS,
		[COMMAND_SEEK] = MOVE_SEEK,         [COMMAND_STEP] = MOVE_STEP,
		[COMMAND_CONTINUE] = MOVE_CONTINUE, [COMMAND_SPEED] = MOVE_SPEED,
	};

	*move = (struct move){ types[invocation->command], .frames = 1 };
	if (!invocation->argument_count)
		return true;

	const char *text = invocation->arguments[0];
	char *end;

	if (move->type == MOVE_SPEED)
		return config_parse_speed(text, &move->speed, error);
	errno = 0;
	move->frames = strtoll(text, &end, 10);
	return (end != text && !*end && !errno) ||
	       error_set(error, "%s is not a number of frames", text);
}

void handle_move(struct commands *commands, struct request *request,
		 const struct invocation *invocation)
{
	struct error error;
	struct move move;
	bool is_valid = read_move(invocation, &move, &error);

	if (is_valid && move.type == MOVE_SPEED && !invocation->output)
		handle_settings(commands, request, invocation);
	else if (is_valid && players_move(commands->players, invocation->output, move, &error))
		pending_add(commands, request,
			    move.type == MOVE_RESUME ? wait_for_resync(commands, invocation->output)
						     : WAIT_SHOWN);
	else
		request_fail(request, "%s", error.text);
}
