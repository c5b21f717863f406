/* The text and the bar over the animation. The font is loaded when there is first some text. */
#include "daemon/player/private.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "font/outline.h"

/* Text waits this long for its font, and then shows in the built-in one until that comes. */
#define FONT_TIMEOUT SECOND

struct font_load {
	struct players *players;
	char *path;
	struct outline_font *font;
	struct error warning;
};

static void show_overlay(struct players *players);

static void run_font_load(void *data)
{
	struct font_load *load = data;

	load->font = outline_font_find(load->path, &load->warning);
}

static void handle_font_loaded(void *data)
{
	struct font_load *load = data;
	struct players *players = load->players;
	struct outline_font *old = players->overlay.font;

	if (load->warning.text[0])
		log_warning("font %s: %s; using another", load->path, load->warning.text);
	players->overlay.font = load->font;
	load->font = old;
	players->font_job = NULL;
	players->font_deadline = 0;
	show_overlay(players);
	players_notify(players);
}

static void destroy_font_load(void *data)
{
	struct font_load *load = data;

	outline_font_close(load->font);
	free(load->path);
	free(load);
}

/* If it cannot start, the built-in font shows, and the next text tries again. */
static void start_font_load(struct players *players)
{
	static const struct job_type loading = { run_font_load, handle_font_loaded,
						 destroy_font_load };
	const char *path = players->config->overlay.font;
	struct font_load *load = calloc(1, sizeof(*load));

	if (!load)
		return;
	load->players = players;
	load->path = path ? strdup(path) : NULL;
	if (path && !load->path) {
		free(load);
		return;
	}
	players->font_job = job_start(players->options.jobs, &loading, load);
	if (!players->font_job)
		return;
	players->font_is_current = true;
	players->font_deadline = clock_now() + FONT_TIMEOUT;
	players_notify(players);
}

static void show_overlay(struct players *players)
{
	bool has_text = players->overlay.message || players->overlay.prompt;

	if (has_text && !players->font_is_current && !players->font_job)
		start_font_load(players);
	if (has_text && players->font_deadline)
		return;

	FOR_EACH_SCREEN(screen, players) {
		struct rect changed = screen->view
					      ? view_set_overlay(screen->view, &players->overlay)
					      : (struct rect){ 0 };

		if (!rect_empty(changed)) {
			screen_damage(screen, changed);
			player_repaint(screen);
		}
	}
}

void players_reload_font(struct players *players)
{
	players->font_is_current = false;
	if (players->overlay.message || players->overlay.prompt)
		show_overlay(players);
}

int64_t players_update_overlay(struct players *players, int64_t now)
{
	if (players->font_deadline && now >= players->font_deadline) {
		players->font_deadline = 0;
		show_overlay(players);
	}
	return players->font_deadline ? players->font_deadline : NEVER;
}

static bool replace_text(const char **slot, const char *text)
{
	char *copy = text ? strdup(text) : NULL;

	if (text && !copy)
		return false;
	free((char *)*slot);
	*slot = copy;
	return true;
}

bool players_set_message(struct players *players, const char *text)
{
	if (!replace_text(&players->overlay.message, text && text[0] ? text : NULL))
		return false;
	players->status.message = players->overlay.message;
	show_overlay(players);
	return true;
}

void players_set_progress(struct players *players, double percent)
{
	players->overlay.progress = percent < 0 ? NO_PROGRESS : MIN(percent, 100);
	players->status.progress = players->overlay.progress;
	show_overlay(players);
}

void players_set_prompt(struct players *players, const char *prompt, const char *answer,
			size_t bullets)
{
	struct overlay *overlay = &players->overlay;

	if (!replace_text(&overlay->prompt, prompt) || !replace_text(&overlay->answer, answer))
		log_error("cannot show a prompt: out of memory");
	overlay->bullets = bullets;
	show_overlay(players);
}

void players_finish_overlay(struct players *players)
{
	job_cancel(players->font_job);
	outline_font_close(players->overlay.font);
	replace_text(&players->overlay.message, NULL);
	replace_text(&players->overlay.prompt, NULL);
	replace_text(&players->overlay.answer, NULL);
}
