/* Warnings about playlists and [output] sections that have no effect. */
#include "daemon/playlist/warnings.h"

#include <string.h>

#include "daemon/playlist/listing.h"
#include "daemon/playlist/schedule.h"
#include "daemon/playlist/when.h"

#define WEEK ((time_t)7 * 24 * 3600)
#define YEAR ((time_t)366 * 24 * 3600)
/* How far ahead a playlist's first hours are looked for. */
#define YEARS_AHEAD 5
/* The work grows with the square of this, so larger schedules are not examined. */
#define MAX_PERIODS 256

/* Why a playlist has not been chosen so far. */
struct losses {
	const struct playlist_config *winner; /* the first that beat it on one of its outputs */
	bool by_name;                         /* that output names its playlists */
	bool is_closed;                       /* `except` covers all its hours */
	bool in_the_dark;                     /* it was chosen while the screens were off */
};

static bool is_listed(const struct config *config, const char *output, time_t time,
		      const struct playlist_config *playlist)
{
	const struct playlist_config *section;
	size_t rank = 0;

	while ((section = schedule_next_section(config, output, time, &rank)) &&
	       section != playlist)
		continue;
	return section;
}

static bool wins_at(const struct schedule *schedule, const struct playlist_config *playlist,
		    time_t time, struct losses *losses)
{
	const struct config *config = schedule->config;

	for (size_t i = 0; i <= config->output_count; i++) {
		const char *output = i < config->output_count ? config->outputs[i].name : "";
		struct choice choice = schedule_choose(schedule, NULL, output, time);

		if (choice.section == playlist && choice.is_on)
			return true;
		losses->in_the_dark |= choice.section == playlist;
		if (choice.section != playlist && !losses->winner &&
		    is_listed(config, output, time, playlist)) {
			losses->winner = choice.section;
			losses->by_name = config_output(config, output)->playlists.count;
		}
	}
	return false;
}

/* Whether its hours come, and it plays in none of them for a year. */
static bool always_loses(const struct schedule *schedule, const struct playlist_config *playlist,
			 time_t time, struct losses *losses)
{
	const struct when *when = &playlist->when, *except = &playlist->except, none = { 0 };
	time_t start = time;
	/* A time_t of 32 bits ends in 2038. */
	time_t last = sizeof(time_t) > 4 ? time + 2 * YEARS_AHEAD * YEAR : INT32_MAX - 2 * YEAR;
	time_t limit = time < last - YEARS_AHEAD * YEAR ? time + YEARS_AHEAD * YEAR : last;

	if (!when_holds(when, except, time))
		time = when_next_change(when, except, time, limit);
	if (time >= limit) {
		losses->is_closed =
			except->count && (when_holds(when, &none, start) ||
					  when_next_change(when, &none, start, limit) < limit);
		return losses->is_closed;
	}

	for (time_t end = time + YEAR; time < end;) {
		if (!when_holds(when, except, time))
			time = when_next_change(when, except, time, end);
		else if (wins_at(schedule, playlist, time, losses))
			return false;
		else
			time = schedule_next_change(schedule, time, end);
	}
	return true;
}

static void explain_losses(const char *name, const struct losses *losses, struct error *text)
{
	if (losses->is_closed)
		error_format(text, "its `except` covers all its hours; change one of the two");
	else if (losses->winner && losses->by_name)
		error_format(text,
			     "whenever it may, %s comes first; put %s before it in `playlist`",
			     losses->winner->name, name);
	else if (losses->winner)
		error_format(text,
			     "whenever it may, a later one such as [playlist %s] wins; move "
			     "[playlist %s] below that one",
			     losses->winner->name, name);
	else if (losses->in_the_dark)
		error_format(text,
			     "the screens are off during all its hours; change `when` or [power]");
	else
		error_format(text, "no output has it in `playlist`; add it there, or give it "
				   "`when = never` if it is for `play --playlist`");
	error_format(text, "[playlist %s] never plays: %s", name, text->text);
}

static size_t count_periods(const struct config *config)
{
	size_t count = config->output_count + config->power_on.count + config->power_except.count;

	for (size_t i = 0; i < config->playlist_count; i++)
		count += 1 + config->playlists[i].when.count + config->playlists[i].except.count;
	return count;
}

static bool has_no_file(const struct playlist *playlist)
{
	struct listing listing = { true, playlist->subfolders, -1, .limit = 1 };

	for (size_t i = 0; !listing.files && i < playlist->count; i++)
		listing_run(&listing, playlist->entries[i].path);
	return !listing.files;
}

/* A playlist that stands in for an empty folder is meant, so it is given that chance too. */
static bool stands_in(const struct schedule *schedule, size_t index, time_t now)
{
	struct playlist *const *playlists = schedule->playlists + BUILTIN_PLAYLISTS;
	const struct config *config = schedule->config;
	struct losses unused = { 0 };

	for (size_t i = 0; i < config->playlist_count; i++)
		playlists[i]->is_empty = has_no_file(playlists[i]);

	bool plays = !playlists[index]->is_empty &&
		     !always_loses(schedule, &config->playlists[index], now, &unused);
	for (size_t i = 0; i < config->playlist_count; i++)
		playlists[i]->is_empty = false;
	return plays;
}

static void check_playlist(struct string_list *warnings, const struct schedule *schedule,
			   size_t index, time_t now)
{
	const struct playlist_config *playlist = &schedule->config->playlists[index];
	const struct when *when = &playlist->when;
	struct losses losses = { 0 };
	struct error text;

	if (!playlist->items.count && when->count && when->periods[0].weekdays)
		error_format(&text, "[playlist %s] never plays: it has no `item`; add one",
			     playlist->name);
	else if (playlist->items.count && always_loses(schedule, playlist, now, &losses) &&
		 !(losses.winner && stands_in(schedule, index, now)))
		explain_losses(playlist->name, &losses, &text);
	else
		return;
	warnings_add_about(warnings, schedule->config, SUBJECT_PLAYLIST, playlist->name, text.text);
}

static bool has_gap_on(const struct schedule *schedule, const char *output, time_t time)
{
	struct choice choice = schedule_choose(schedule, NULL, output, time);

	return choice.is_on && choice.reason == REASON_NO_PLAYLIST_NOW &&
	       config_output(schedule->config, output)->enabled;
}

/* Where outputs name their playlists, a screen with no section may well not exist. */
static bool has_gap(const struct schedule *schedule, time_t time)
{
	const struct config *config = schedule->config;
	bool any_names_playlists = false;

	for (size_t i = 0; i < config->output_count; i++) {
		if (has_gap_on(schedule, config->outputs[i].name, time))
			return true;
		any_names_playlists |= config->outputs[i].config.playlists.count > 0;
	}
	return !any_names_playlists && has_gap_on(schedule, "", time);
}

/* Whoever sets opening hours does not want flipbook's own animation within them. */
static void check_gaps(struct string_list *warnings, const struct schedule *schedule, time_t now)
{
	const struct config *config = schedule->config;
	time_t time = now, end = now + WEEK;
	char moment[32] = "times";
	struct error text;
	struct tm local;

	if (!config->power_on.count ||
	    strcmp(config->animation.file, config->default_animation) != 0)
		return;
	do
		time = schedule_next_change(schedule, time, end);
	while (time < end && !has_gap(schedule, time));
	/* A gap that is under way is named by its next start, if it has one. */
	if (time >= end && !has_gap(schedule, now))
		return;
	if (localtime_r(&time, &local))
		strftime(moment, sizeof(moment), "%a %H:%M", &local);
	error_format(&text,
		     "at %s the screen is on and no playlist holds, so flipbook's own animation "
		     "shows; close the gap, or set [animation] file",
		     moment);
	warnings_add_about(warnings, config, SUBJECT_POWER, "", text.text);
}

void warn_of_playlists(struct string_list *warnings, const struct config *config, time_t now)
{
	struct schedule *schedule =
		count_periods(config) <= MAX_PERIODS ? schedule_create(config, NULL, NULL) : NULL;

	if (!schedule)
		return;
	now = MAX(now, FIRST_VALID_TIME);
	for (size_t i = 0; i < config->playlist_count; i++)
		check_playlist(warnings, schedule, i, now);
	check_gaps(warnings, schedule, now);
	schedule_destroy(schedule);
}

void warn_of_outputs(struct string_list *warnings, const struct config *config,
		     const struct string_list *screens)
{
	for (size_t i = 0; screens->count && i < config->output_count; i++) {
		const char *name = config->outputs[i].name;
		struct error text;
		bool matches = false;

		error_format(&text, "[output %s] matches no screen; the names here are", name);
		for (size_t j = 0; j < screens->count; j++) {
			matches |= strcmp(screens->items[j], name) == 0;
			error_format(&text, "%s%s %s", text.text, j ? "," : "", screens->items[j]);
		}
		if (!matches)
			warnings_add_about(warnings, config, SUBJECT_OUTPUT, name, text.text);
	}
}
