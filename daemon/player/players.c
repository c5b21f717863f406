/* Owns the players and the screens, and gives each screen the player of its choice. */
#include "daemon/player/private.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"

/* Neither clients nor the service manager wait longer than this for the first picture. */
#define START_TIMEOUT (2 * SECOND)
#define NO_MEMORY_RETRY SECOND

void players_notify(struct players *players)
{
	players->needs_assigning = true;
	event_active(players->update_event, 0, 0);
}

void players_report(const struct players *players, struct player_event event)
{
	players->options.event(players->options.data, &event);
}

struct screen *players_next_present(const struct players *players, const struct screen *after)
{
	struct screen *screen =
		players_next_screen(players, after ? after : players_template(players));

	while (screen && !screen->output)
		screen = players_next_screen(players, screen);
	return screen || after ? screen : players_template(players);
}

static struct choice choose_now(const struct players *players, const struct overrides *overrides,
				const char *output)
{
	time_t now = clock_wall_seconds();

	return schedule_choose(players->cursors.schedule, overrides, output, now);
}

struct choice players_choose(const struct players *players, const struct screen *screen)
{
	return choose_now(players, &screen->overrides, screen->name);
}

struct player *players_find(const struct players *players, const struct screen *screen,
			    const struct playlist *playlist)
{
	struct player *shared = NULL;

	FOR_EACH_PLAYER(player, players) {
		if (player->playlist != playlist || player->is_retired)
			continue;
		if (!player->only_for[0])
			shared = player;
		else if (strcmp(player->only_for, screen->name) == 0)
			return player;
	}
	return shared;
}

bool screen_uses(const struct screen *screen, const struct player *player)
{
	bool names_it = player->playlist && (player->playlist == screen->scheduled ||
					     player->playlist == screen->chosen);

	for (size_t i = 0; i < OVERRIDE_COUNT; i++)
		names_it |= screen->overrides.slots[i].is_set &&
			    screen->overrides.slots[i].playlist == player->playlist;
	return screen->player == player ||
	       (names_it && players_find(player->owner, screen, player->playlist) == player);
}

static struct player *find_or_create(struct players *players, const struct screen *screen,
				     struct playlist *playlist)
{
	struct player *player = players_find(players, screen, playlist);
	if (player)
		return player;

	player = player_create(players, playlist);
	if (!player) {
		log_error("cannot open what is to play: out of memory; will try again");
		players->retry_at = clock_now() + NO_MEMORY_RETRY;
	}
	return player;
}

void players_apply_power(struct players *players, struct screen *screen)
{
	/* A boot may be waiting for the answer to a prompt, so that is always shown. */
	bool on = players_choose(players, screen).is_on || players->overlay.prompt;

	if (on == screen->is_on)
		return;
	screen->is_on = on;
	if (!screen->output)
		return;
	output_set_power(screen->output, on);
	player_redraw(screen);
	players_report(players, (struct player_event){ EVENT_POWER, screen->name, .is_on = on });
}

static void expire_overrides(struct players *players, struct screen *screen, bool power_changes)
{
	struct overrides *overrides = &screen->overrides;
	const struct playlist *intro = overrides->slots[REASON_INTRO].playlist;
	const struct player *player = intro ? players_find(players, screen, intro) : NULL;
	bool is_ending = players->status.is_quitting && players->quit_phase > QUIT_MINIMUM_TIME;

	/* At a quit the intro's last frame stays, or the loop would flash before the outro. */
	if (player && player_is_over(player) && !is_ending)
		overrides_expire(overrides, REASON_INTRO);
	if (overrides->interruption_end <= clock_now())
		overrides_expire(overrides, REASON_INTERRUPTION);
	if (power_changes)
		overrides->power = POWER_AS_SCHEDULED;
}

static void switch_player(struct screen *screen, struct player *player, struct choice choice)
{
	struct player *old = screen->player;
	bool stands_in = old && old->playlist && choice.playlist && !screen->chosen_at &&
			 (choice.wanted == screen->wanted || old->playlist->is_empty);

	if (choice.playlist && choice.playlist != choice.wanted)
		log_warning("nothing else can play; falling back to %s",
			    choice.playlist->entries[0].path);
	player_attach(player, screen);
	if (stands_in)
		players_carry_pause(screen, old);
	else
		players_carry_moves(player->owner, screen, old);
}

/* The scheduled player is kept open under a command's, and its time stands still meanwhile. */
static void assign_screen(struct players *players, struct screen *screen)
{
	struct playlist *scheduled = choose_now(players, NULL, screen->name).playlist;
	struct choice choice = players_choose(players, screen);

	find_or_create(players, screen, scheduled);
	screen->scheduled = scheduled;
	screen->chosen = choice.playlist;

	struct player *player = find_or_create(players, screen, choice.playlist);
	if (!player || !player_is_ready(player))
		return;
	if (player != screen->player)
		switch_player(screen, player, choice);
	playlist_ref(choice.wanted);
	playlist_unref(screen->wanted);
	screen->wanted = choice.wanted;
	/* A play may finish loading under a stop. It gets the later moves at the resume. */
	if (choice.reason != REASON_STOP)
		screen->chosen_at = 0;
}

static bool has_nothing_to_play(const struct player *player)
{
	return player->playlist && !player->playlist->plays_once && !player->is_retired &&
	       cursor_is_exhausted(player->cursor);
}

static void mark_empty_playlists(struct players *players)
{
	FOR_EACH_PLAYER(player, players) {
		if (player->playlist)
			player->playlist->is_empty = false;
	}
	FOR_EACH_PLAYER(player, players) {
		if (has_nothing_to_play(player))
			player->playlist->is_empty = true;
	}
}

static bool is_needed(const struct player *player)
{
	const struct schedule *schedule = player->owner->cursors.schedule;

	FOR_EACH_SCREEN(screen, player->owner) {
		if (screen_uses(screen, player))
			return true;
	}
	/* The player of an empty playlist is kept to tell when that has files again. */
	for (size_t i = 0; i < schedule->count; i++) {
		if (player->playlist && player->playlist == schedule->playlists[i] &&
		    (i == PLAYLIST_OUTRO || has_nothing_to_play(player)))
			return true;
	}
	return player->done;
}

static void destroy_unused_players(struct players *players)
{
	list_for_each_safe(player, &players->list) {
		if (!is_needed(player))
			player_destroy(player);
	}
}

void players_assign(struct players *players)
{
	struct screen *template = players_template(players);
	struct playlist *outro = players->cursors.schedule->playlists[PLAYLIST_OUTRO];
	bool has_outputs = players_next_present(players, NULL) != template;
	bool is_scheduled_on = choose_now(players, NULL, "").is_on;

	players->retry_at = NEVER;
	mark_empty_playlists(players);
	FOR_EACH_SCREEN(screen, players) {
		expire_overrides(players, screen, is_scheduled_on != players->is_scheduled_on);
		players_apply_power(players, screen);
		if (screen != template || !has_outputs)
			assign_screen(players, screen);
	}
	if (has_outputs) {
		player_attach(NULL, template);
		template->chosen = template->scheduled = NULL;
	}
	/* The outro is opened ahead, because a splash's files are gone by the time it quits. */
	if (outro)
		find_or_create(players, template, outro);
	destroy_unused_players(players);
	mark_empty_playlists(players);

	players->is_scheduled_on = is_scheduled_on;
	players->needs_assigning = false;
}

void players_refresh(struct players *players)
{
	calendar_check(players->calendar);
	if (players->needs_assigning)
		players_assign(players);
}

static int64_t start_deadline(const struct players *players)
{
	return players->status.started_at + START_TIMEOUT;
}

static int64_t next_deadline(const struct players *players)
{
	int64_t next =
		MIN(players->retry_at, players->status.is_up ? NEVER : start_deadline(players));

	FOR_EACH_SCREEN(screen, players) {
		if (screen->overrides.slots[REASON_INTERRUPTION].is_set)
			next = MIN(next, screen->overrides.interruption_end);
	}
	return next;
}

static void handle_update(evutil_socket_t fd, short events, void *data)
{
	struct players *players = data;
	int64_t now = clock_now();
	int64_t overlay_deadline = players_update_overlay(players, now);

	players_finish_loads(players);
	players_assign(players);
	if (!players->status.is_up)
		players->status.is_up =
			now >= start_deadline(players) || players_are_settled(players, true);

	int64_t quit_deadline = players_update_quit(players, now);
	timer_set(players->timer,
		  MIN(next_deadline(players), MIN(overlay_deadline, quit_deadline)));
	players->options.changed(players->options.data);
}

static void handle_calendar(void *data, enum calendar_change change)
{
	struct players *players = data;

	FOR_EACH_PLAYER(player, players) {
		if (change != CALENDAR_DUE && player->cursor)
			cursor_resync(player->cursor);
	}
	/* The monotonic clock stood still, so there is nothing to catch up, only to repaint. */
	if (change == CALENDAR_RESUMED && players->display)
		display_refresh(players->display);
	players_notify(players);
}

static bool set_up(struct players *players)
{
	const struct players_options *options = &players->options;
	struct screen *template = screen_create("", NULL);

	if (!template)
		return false;
	list_append(&players->screens, &template->link);

	if (options->file_count)
		players->files = playlist_from_paths(options->files, options->file_count);
	if (players->files || !options->file_count)
		players->cursors.schedule = schedule_create(players->config, players->files, NULL);
	players->update_event = event_new(options->base, -1, 0, handle_update, players);
	players->timer = evtimer_new(options->base, handle_update, players);
	if (!players->cursors.schedule || !players->update_event || !players->timer)
		return false;

	struct playlist *intro = players->cursors.schedule->playlists[PLAYLIST_INTRO];
	players->cursors.schedule->is_shutdown = options->is_shutdown;
	if (intro && !options->is_shutdown)
		overrides_set(&template->overrides, REASON_INTRO, intro, 0);
	players->calendar = calendar_create(options->base, options->jobs, handle_calendar, players);
	return players->calendar;
}

struct players *players_create(const struct players_options *options, struct config *config,
			       struct error *error)
{
	struct players *players = malloc(sizeof(*players));
	if (!players) {
		config_destroy(config);
		error_no_memory(error);
		return NULL;
	}

	*players = (struct players){
		.options = *options,
		.status = { .started_at = clock_now(), .progress = NO_PROGRESS },
		.overlay.progress = NO_PROGRESS,
		.config = config,
		.cursors = { options->base, options->jobs, .follows_disk = options->follows_disk,
			     .changed = player_handle_cursor_change,
			     .skipped = player_handle_skipped },
	};
	list_init(&players->list);
	list_init(&players->screens);
	if (set_up(players))
		return players;
	error_format(error, "cannot start: %s", strerror(errno));
	players_destroy(players);
	return NULL;
}

bool players_start(struct players *players, struct error *error)
{
	calendar_follow(players->calendar, players->cursors.schedule);
	players_assign(players);
	players_notify(players);
	return players_open_display(players, error);
}

void players_stop(struct players *players)
{
	if (!players)
		return;

	players_close_display(players, players->keeps_picture);
	FOR_EACH_PLAYER(player, players) {
		if (player->done)
			player->done(player->done_data, "the daemon is quitting", NULL);
		player->done = NULL;
	}
}

void players_destroy(struct players *players)
{
	if (!players)
		return;

	players_stop(players);
	FOR_EACH_SCREEN(screen, players)
		player_attach(NULL, screen);
	list_for_each_safe(player, &players->list)
		player_destroy(player);
	list_for_each_safe(screen, &players->screens)
		screen_destroy(screen);
	players_finish_overlay(players);
	calendar_destroy(players->calendar);
	schedule_destroy(players->cursors.schedule);
	playlist_unref(players->files);
	config_destroy(players->config);
	event_release(players->update_event);
	event_release(players->timer);
	free(players);
}
