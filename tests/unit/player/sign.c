#include "tests/unit/player/sign.h"

#include <string.h>

struct players *players;
char sign_events[4096];

static void handle_changed(void *data)
{
}

static void handle_event(void *data, const struct player_event *event)
{
	static const char *const verbs[] = { "started", "ended", "skipped" };
	size_t used = strlen(sign_events);

	if (event->file && (!event->output || strcmp(event->output, ONE) == 0))
		snprintf(sign_events + used, sizeof(sign_events) - used, "%d %s %s\n",
			 (int)((clock_now() - players_status(players)->started_at) / MILLISECOND),
			 verbs[event->type], base_name(event->file));
}

struct config *sign_config(const char *conf)
{
	struct error error;
	const struct config *config = load("[display]\ndevice = virtual:2x2,4x4\n%s", conf);

	assert_no_faults();
	return config_with(config, NULL, 0, &error);
}

void sign_start(const char *conf)
{
	struct players_options options = { rig_base, .changed = handle_changed,
					   .event = handle_event };
	struct error error;

	sign_events[0] = '\0';
	players = players_create(&options, sign_config(conf), &error);
	assert_non_null(players);
	assert_true(players_start(players, &error));
	rig_run(0);
}

void sign_end(void)
{
	players_destroy(players);
	players = NULL;
}

int sign_teardown(void **state)
{
	sign_end();
	return rig_teardown(state);
}

bool sign_set(enum change_kind kind, const char *assignment)
{
	struct error error;
	struct config *config =
		config_with(players_config(players), (char *[]){ (char *)assignment }, 1, &error);

	assert_non_null(config);
	if (players_configure(players, config, kind, players_take_serial(players), &error))
		return true;
	config_destroy(config);
	return false;
}

static void handle_played(void *data, const char *error, const char *warning)
{
	enum reply *reply = data;

	if (!reply)
		return;
	assert_int_equal(*reply, REPLY_NONE);
	*reply = error ? REPLY_ERROR : REPLY_OK;
}

void sign_play(const char *output, const char *name, int64_t duration, enum reply *reply)
{
	struct playlist *playlist = playlist_from_paths((char *[]){ (char *)name }, 1);

	if (reply)
		*reply = REPLY_NONE;
	players_play(players, output, playlist, duration, handle_played, reply);
	playlist_unref(playlist);
	rig_run(0);
}

void sign_move(const char *output, struct move move)
{
	struct error error;

	if (!players_move(players, output, move, &error))
		fail_msg("%s", error.text);
	rig_run(0);
}

struct screen_status sign_status(const char *output)
{
	struct screen_status status;

	assert_true(players_screen_status(players, output, 0, &status));
	return status;
}

const char *sign_file(const char *output)
{
	return base_name(sign_status(output).file);
}

uint32_t sign_color(const char *output)
{
	struct surface surface;
	uint32_t pixel;

	assert_true(output_front_buffer(sign_status(output).output, &surface));
	memcpy(&pixel, surface.pixels, sizeof(pixel));
	return pixel & 0xffffff;
}
