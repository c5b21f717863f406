#include "daemon/commands/commands.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/commands/pending.h"
#include "daemon/settings.h"

struct move {
	enum command_id command;
	long long frames; /* for seek and step */
	double speed;
};

static bool read_move(const struct invocation *invocation, struct move *move, struct error *error)
{
	*move = (struct move){ .command = invocation->command, .frames = 1 };
	if (!invocation->argument_count)
		return true;

	const char *text = invocation->arguments[0];
	char *end;

	if (move->command == COMMAND_SPEED)
		return config_parse_speed(text, &move->speed, error);
	errno = 0;
	move->frames = strtoll(text, &end, 10);
	return (end != text && !*end && !errno) ||
	       error_set(error, "%s is not a number of frames", text);
}

static bool has_item(const struct seat *seat)
{
	return seat->showing && seat->showing->deck.playing.item.reel;
}

static bool can_obey(const struct move *move, const struct channel *channel, struct error *error)
{
	const struct item *item = &channel->deck.playing.item;
	const struct clip *clip = item->reel->clip;
	bool leaves_the_wall = move->command == COMMAND_NEXT || move->command == COMMAND_PREVIOUS ||
			       move->command == COMMAND_SPEED;

	if (item->is_synced && leaves_the_wall)
		return error_set(error, "the playlist %s follows the clock (sync = clock)",
				 channel->lineup->playlist);
	if (move->command == COMMAND_SEEK &&
	    (move->frames < 0 || move->frames >= (long long)clip->rhythm.frames))
		return error_set(error, "there is no frame %lld: %s has frames 0 to %zu",
				 move->frames, clip->name, clip->rhythm.frames - 1);
	return true;
}

static void obey(const struct move *move, struct channel *channel)
{
	struct deck *deck = &channel->deck;

	switch (move->command) {
	case COMMAND_PAUSE:
	case COMMAND_RESUME:
		deck_set_paused(deck, move->command == COMMAND_PAUSE, clock_now());
		break;
	case COMMAND_NEXT:
	case COMMAND_PREVIOUS:
		deck_skip(deck, move->command == COMMAND_PREVIOUS);
		break;
	case COMMAND_SEEK:
		deck_seek(deck, (size_t)move->frames);
		break;
	case COMMAND_STEP:
		deck_step(deck, move->frames, clock_now());
		break;
	case COMMAND_SPEED:
		channel->own_speed = move->speed;
		channel_reconfigure(channel);
		break;
	default:
		deck_continue(deck);
	}
	channel_replan(channel);
}

/* Whether the move is for this seat's channel, and has not reached it through an earlier seat. */
static bool is_addressed(const struct call *call, const struct seat *seat)
{
	if (!has_item(seat) || call->seat)
		return has_item(seat) && seat == call->seat;

	STAGE_FOREACH_PRESENT(first, &call->daemon->stage) {
		if (first->showing == seat->showing)
			return first == seat;
	}
	return false;
}

static bool carry_out(const struct call *call, const struct move *move, struct error *error)
{
	struct stage *stage = &call->daemon->stage;
	bool is_obeyed = move->command == COMMAND_RESUME || move->command == COMMAND_CONTINUE;

	STAGE_FOREACH_PRESENT(seat, stage) {
		if (is_addressed(call, seat) && !can_obey(move, seat->showing, error))
			return false;
	}
	if (call->seat && has_item(call->seat) && stage_is_shared(stage, call->seat) &&
	    !seat_fork(call->seat))
		return error_no_memory(error);

	STAGE_FOREACH_PRESENT(seat, stage) {
		if (is_addressed(call, seat)) {
			obey(move, seat->showing);
			is_obeyed = true;
		}
	}
	return is_obeyed || error_set(error, "nothing is playing; `flipbook play` starts again");
}

void command_transport(const struct call *call)
{
	struct stage *stage = &call->daemon->stage;
	struct move move;
	struct error error;

	if (!read_move(call->invocation, &move, &error)) {
		request_fail(call->request, "%s", error.text);
		return;
	}
	if (move.command == COMMAND_SPEED && !call->seat) {
		settings_set(call->daemon, call->request);
		return;
	}
	if (move.command == COMMAND_RESUME) {
		stage_set_layer(stage, call->seat, LAYER_STOP, NULL);
		stage_update(stage);
	}

	if (carry_out(call, &move, &error))
		pending_answer_when_shown(call->daemon, call->request, false);
	else
		request_fail(call->request, "%s", error.text);
}
