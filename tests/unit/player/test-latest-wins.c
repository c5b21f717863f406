/*
 * Seeded runs of commands, with loads and reloads that end in any order or fail. After every step
 * each output must show what it would if the commands that have succeeded so far had been carried
 * out at once, one after another.
 */
#include "tests/unit/player/sign.h"

#include <stdlib.h>
#include <string.h>

#define SEEDS 150
#define COMMANDS 40
#define CONF "[animation]\nfile = conf\n"
#define CONF_COLOR 1000
#define BACKGROUND 0

enum verb {
	PLAY,
	PLAY_FOR,
	STOP,
	RESUME,
	REVERT,
	RELOAD,
	SPEED,
	VERBS
};

static struct command {
	enum verb verb;
	const char *output;
	char file[8];
	bool is_bad, is_slow;
	uint64_t serial; /* of a reload */
	enum reply reply;
} commands[COMMANDS];

static int count;
static unsigned short random_state[3];

static int random_below(int limit)
{
	return (int)(nrand48(random_state) % limit);
}

struct model {
	uint32_t played, interruption; /* colours; 0 for none */
	bool is_stopped;
	double speed;
};

static struct model run_model(const char *output)
{
	struct model model = { .speed = 1 };

	for (int i = 0; i < count; i++) {
		const struct command *command = &commands[i];
		uint32_t color = (uint32_t)i + 1;

		/* A bad play is answered with success if it was replaced before it could fail. */
		if (command->reply != REPLY_OK || command->is_bad ||
		    (command->output && strcmp(command->output, output) != 0))
			continue;
		if (command->verb == PLAY || command->verb == REVERT)
			model = (struct model){ command->verb == PLAY ? color : 0,
						.speed = model.speed };
		else if (command->verb == PLAY_FOR)
			model.interruption = color;
		else if (command->verb == STOP)
			model = (struct model){ model.played, 0, true, model.speed };
		else if (command->verb == RESUME)
			model.is_stopped = false;
		else if (command->verb == RELOAD)
			model = (struct model){ .speed = 1 };
		else
			model.speed = color;
	}
	return model;
}

static void check(const char *output, int seed)
{
	struct model model = run_model(output);
	uint32_t expected = model.interruption ? model.interruption
			    : model.is_stopped ? BACKGROUND
			    : model.played     ? model.played
					       : CONF_COLOR;

	if (sign_color(output) != expected || sign_status(output).speed != model.speed)
		fail_msg("seed %d, command %d: %s shows %u at speed %g, not %u at %g", seed, count,
			 output, sign_color(output), sign_status(output).speed, expected,
			 model.speed);
}

/* As the daemon does, it carries the assignments over that came after it. */
static void finish_reload(struct command *command)
{
	struct error error;
	char conf[64];

	command->reply = REPLY_OK;
	snprintf(conf, sizeof(conf), CONF "speed = %g\n", run_model(ONE).speed);
	assert_true(players_configure(players, sign_config(conf), CHANGE_RELOAD, command->serial,
				      &error));
}

static void finish(struct command *command)
{
	if (command->verb == RELOAD && command->is_slow)
		finish_reload(command);
	rig_release(command->file);
	command->is_slow = false;
}

static void start_play(struct command *command)
{
	command->is_bad = random_below(4) == 0;
	if (command->is_bad)
		write_text(command->file, "");
	else
		rig_write(command->file, (struct fake_file){ 1, 100, count });
	rig_hold(command->file);
	sign_play(command->output, command->file, command->verb == PLAY ? 0 : 3600 * SECOND,
		  &command->reply);
}

static void start_command(void)
{
	static const char *const outputs[] = { NULL, NULL, ONE, TWO };
	struct command *command = &commands[count++];
	int verb = random_below(VERBS + 2);
	char assignment[32];

	*command = (struct command){ verb < VERBS ? (enum verb)verb : PLAY,
				     outputs[random_below(4)], .reply = REPLY_OK };
	snprintf(command->file, sizeof(command->file), "%d", count);
	if (command->verb == RELOAD || command->verb == SPEED)
		command->output = NULL;

	if (command->verb == STOP) {
		players_blank(players, command->output);
	} else if (command->verb == RESUME) {
		sign_move(command->output, (struct move){ MOVE_RESUME });
	} else if (command->verb == REVERT) {
		players_revert(players, command->output);
	} else if (command->verb == SPEED) {
		snprintf(assignment, sizeof(assignment), "animation.speed=%d", count);
		assert_true(sign_set(CHANGE_SPEED, assignment));
	} else {
		command->is_slow = true;
		command->reply = REPLY_NONE;
		if (command->verb == RELOAD)
			command->serial = players_take_serial(players);
		else
			start_play(command);
		if (random_below(3) == 0)
			finish(command);
	}
}

static void check_state(enum player_state state, int seed)
{
	for (size_t i = 0; i < 2; i++) {
		struct screen_status status = sign_status(i ? TWO : ONE);

		if (status.file && status.state != state)
			fail_msg("seed %d: %s is in state %d, not %d", seed, status.name,
				 status.state, state);
	}
}

/* A pause that comes last holds for all that was still loading, and a resume leaves none of it. */
static void finish_all_under_a_pause(int seed)
{
	struct error error;
	bool is_paused = players_move(players, NULL, (struct move){ MOVE_PAUSE }, &error);

	for (int i = 0; i < count; i++) {
		finish(&commands[i]);
		rig_run(MS(1));
	}
	rig_run(SECOND);
	check(ONE, seed);
	check(TWO, seed);
	if (is_paused)
		check_state(PLAYER_PAUSED, seed);
	assert_true(players_are_settled(players, true));

	sign_move(NULL, (struct move){ MOVE_RESUME });
	players_revert(players, NULL);
	rig_run(SECOND);
	check_state(PLAYER_PLAYING, seed);
}

static void run_seed(int seed)
{
	random_state[0] = random_state[1] = 0;
	random_state[2] = (unsigned short)seed;
	sign_start(CONF);
	for (count = 0; count < COMMANDS;) {
		if (count && random_below(2))
			finish(&commands[count - 1 - random_below(MIN(count, 6))]);
		else
			start_command();
		rig_run(MS(10));
		check(ONE, seed);
		check(TWO, seed);
	}
	finish_all_under_a_pause(seed);
	for (int i = 0; i < count; i++)
		assert_true(commands[i].reply == REPLY_OK ||
			    (commands[i].is_bad && commands[i].reply == REPLY_ERROR));
	sign_end();
}

static void the_latest_command_wins(void **state)
{
	rig_write("conf", (struct fake_file){ 1, 100, CONF_COLOR });
	for (int seed = 0; seed < SEEDS; seed++)
		run_seed(seed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(the_latest_command_wins, rig_setup, sign_teardown),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
