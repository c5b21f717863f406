/* Gives each screen the player of its choice, and frees the players that none needs. */
#include "daemon/player/private.h"

#include <string.h>

#include "daemon/base/log.h"

#define NO_MEMORY_RETRY SECOND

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
