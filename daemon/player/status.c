/* What others may know of the players. */
#include "daemon/player/private.h"

#include <string.h>

const struct players_status *players_status(const struct players *players)
{
	return &players->status;
}

const struct schedule *players_schedule(const struct players *players)
{
	return players->cursors.schedule;
}

bool players_are_lit(const struct players *players)
{
	FOR_EACH_SCREEN(screen, players) {
		if (screen_is_lit(screen))
			return true;
	}
	return false;
}

static bool shows_its_choice(const struct players *players, const struct screen *screen,
			     struct choice choice)
{
	return screen->player && screen->player == players_find(players, screen, choice.playlist);
}

/* Whether it is looking for an item that would replace the picture at once. */
static bool is_loading(const struct player *player)
{
	const struct item *item = &player->transport.playing.item;
	bool can_be_cut = !item->media || item->is_alone || item->is_synced;

	return player->cursor && can_be_cut && cursor_is_searching(player->cursor);
}

/* Whether an empty playlist is being read again, or is about to come back. */
static bool may_recover(const struct players *players, const struct screen *screen,
			const struct playlist *playlist)
{
	const struct player *player =
		playlist && playlist->is_empty ? players_find(players, screen, playlist) : NULL;

	return player && (cursor_is_searching(player->cursor) || cursor_peek(player->cursor));
}

bool players_are_settled(const struct players *players, bool content)
{
	if (players->font_deadline ||
	    (content && players->display && display_is_probing(players->display)))
		return false;

	FOR_EACH_PRESENT(screen, players) {
		const struct player *player = screen->player;

		if (player &&
		    (!screen_is_settled(screen) || transport_has_request(&player->transport)))
			return false;
		if (content &&
		    (!player || is_loading(player) ||
		     may_recover(players, screen, screen->wanted) ||
		     !shows_its_choice(players, screen, players_choose(players, screen))))
			return false;
	}
	return true;
}

static void explain_fallback(const struct players *players, const struct screen *screen,
			     struct error *text)
{
	const struct player *player = screen->player;
	struct choice choice = players_choose(players, screen);

	if (!player || !player->cursor)
		return;

	const struct player *wanted = player->playlist == screen->wanted
					      ? player
					      : players_find(players, screen, screen->wanted);
	if (wanted && (wanted != player || !player_media(player)) &&
	    cursor_explain(wanted->cursor, text))
		error_format(text, "nothing that was asked for can play: %s", text->text);
	else if (choice.reason == REASON_NO_PLAYLIST_NOW &&
		 shows_its_choice(players, screen, choice))
		error_format(text, "no playlist is scheduled for this output at this time");
}

static void describe_screen(const struct players *players, const struct screen *screen,
			    struct screen_status *status)
{
	const struct player *player = screen->player;
	const struct media *media = player_media(player);

	*status = (struct screen_status){
		.name = screen->name,
		.output = screen->output,
		.is_lit = screen_is_lit(screen),
		.is_on = screen->is_on,
		.state = PLAYER_STOPPED,
		.playlist = player ? screen->wanted : NULL,
		.overrides = &screen->overrides,
		.message = screen_message(screen),
		.speed = players->config->animation.speed,
		.shown = screen->shown,
		.dropped = screen->dropped,
		.lateness = &screen->lateness,
	};
	if (media) {
		status->state = transport_state(&player->transport, clock_now());
		status->file = media_info(media)->name;
		status->frame = playback_frame(&player->transport.playing);
		status->frames = media_info(media)->frames;
		status->speed = player->transport.pace.speed;
	}
	explain_fallback(players, screen, &status->fallback);
}

bool players_screen_status(const struct players *players, const char *output, size_t index,
			   struct screen_status *status)
{
	FOR_EACH_PRESENT(screen, players) {
		if (output && (!screen->output || strcmp(screen->name, output) != 0))
			continue;
		if (index-- == 0) {
			describe_screen(players, screen, status);
			return true;
		}
	}
	return false;
}

void players_each_problem(const struct players *players,
			  void (*visit)(void *data, const struct problem *problem), void *data)
{
	/* The problems of a play that is still loading are for its reply. */
	FOR_EACH_PLAYER(player, players) {
		if (player->cursor && !player->done)
			cursor_each_problem(player->cursor, visit, data);
	}
}
