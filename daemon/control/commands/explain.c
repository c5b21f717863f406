/* Says in words why a screen shows what it does. */
#include "daemon/control/commands/private.h"

#include <stdlib.h>

#include "daemon/playlist/when.h"

/* A text that is being written. */
struct text {
	FILE *stream;
	char *bytes;
	size_t size;
};

static bool text_open(struct text *text)
{
	*text = (struct text){ 0 };
	text->stream = open_memstream(&text->bytes, &text->size);
	return text->stream;
}

/* NULL if it is empty. */
static char *text_close(struct text *text)
{
	if (fclose(text->stream) == 0 && text->size)
		return text->bytes;
	free(text->bytes);
	return NULL;
}

static void print_play(const struct playlist *playlist, int64_t duration, FILE *stream)
{
	fputs("play", stream);
	if (duration) {
		fputs(" --for ", stream);
		config_print_duration(duration, stream);
	}
	if (playlist->name)
		fprintf(stream, " --playlist %s", playlist->name);
	else
		fprintf(stream, " %s%s", playlist->entries[0].path,
			playlist->count > 1 ? " ..." : "");
}

/* False if the slot is not set. */
static bool print_override(const struct overrides *overrides, enum reason reason,
			   const char *before, FILE *stream)
{
	const struct override *slot = &overrides->slots[reason];

	if (!slot->is_set)
		return false;
	fputs(before, stream);
	if (reason == REASON_STOP)
		fputs("stop", stream);
	else
		print_play(slot->playlist,
			   reason == REASON_INTERRUPTION ? overrides->interruption_length : 0,
			   stream);
	return true;
}

char *explain_overrides(const struct overrides *overrides)
{
	const char *separator = "";
	struct text text;

	if (!text_open(&text))
		return NULL;
	for (enum reason reason = REASON_INTERRUPTION; reason <= REASON_PLAY; reason++) {
		if (print_override(overrides, reason, separator, text.stream))
			separator = "; ";
	}
	if (overrides->power != POWER_AS_SCHEDULED)
		fprintf(text.stream, "%spower %s", separator,
			overrides->power == POWER_ON ? "on" : "off");
	return text_close(&text);
}

/* The first period of a key that holds, or NULL. */
static const struct period *find_period(const struct when *when, time_t now)
{
	for (size_t i = 0; now >= FIRST_VALID_TIME && i < when->count; i++) {
		if (when_holds(&(struct when){ &when->periods[i], 1 }, &(struct when){ 0 }, now))
			return &when->periods[i];
	}
	return NULL;
}

static void print_rule(const char *before, const char *key, const struct period *period,
		       FILE *stream)
{
	fprintf(stream, "%s`%s = ", before, key);
	period_print(period, stream);
	fputc('`', stream);
}

static void explain_power(const struct config *config, const struct overrides *overrides,
			  time_t now, FILE *stream)
{
	const struct period *except = find_period(&config->power_except, now);

	if (overrides->power == POWER_OFF)
		fputs("the screen is off by the command `power off`", stream);
	else if (except)
		print_rule("the screen is off by [power] ", "except", except, stream);
	else if (now >= FIRST_VALID_TIME && when_holds(&config->power_on, &(struct when){ 0 }, now))
		fputs("the screen is off, since [power] `except` names the day on which this night "
		      "began",
		      stream);
	else
		fputs("the screen is off, outside the hours of [power]", stream);
	fputs("; ", stream);
}

/* The playlist that would play if the chosen one did not hold. */
static const struct playlist_config *find_runner_up(const struct config *config, const char *output,
						    const struct playlist_config *chosen,
						    time_t now)
{
	size_t rank = 0;

	while (schedule_next_section(config, output, now, &rank) != chosen)
		continue;
	return schedule_next_section(config, output, now, &rank);
}

static void explain_section(const struct config *config, const char *output, struct choice choice,
			    time_t now, FILE *stream)
{
	const struct period *period = find_period(&choice.section->when, now);
	const struct playlist_config *next = find_runner_up(config, output, choice.section, now);
	bool by_name = config_output(config, output)->playlists.count;

	if (choice.empty)
		fprintf(stream, "[playlist %s] has nothing to play; ", choice.empty->name);
	fprintf(stream, "[playlist %s]", choice.section->name);
	if (period)
		print_rule(" holds by ", "when", period, stream);
	else
		fputs(" has no hours, so it holds", stream);
	if (next)
		fprintf(stream, ", and wins over [playlist %s] by coming %s", next->name,
			by_name ? "first in `playlist`" : "later in the conf");
}

static void explain_exceptions(const struct config *config, time_t now, FILE *stream)
{
	for (size_t i = 0; i < config->playlist_count; i++) {
		const struct playlist_config *playlist = &config->playlists[i];
		const struct period *except = find_period(&playlist->except, now);

		if (except && when_holds(&playlist->when, &(struct when){ 0 }, now)) {
			fprintf(stream, "; [playlist %s]", playlist->name);
			print_rule(" is closed by ", "except", except, stream);
		}
	}
}

static void explain_choice(const struct config *config, const struct screen_status *screen,
			   struct choice choice, time_t now, FILE *stream)
{
	static const char *const texts[] = {
		[REASON_OUTRO] = "the outro plays before the quit",
		[REASON_INTRO] = "the intro plays once at the start",
		[REASON_INTERRUPTION] = "` holds the schedule off until its time is up",
		[REASON_STOP] = "` holds the schedule off until `resume`, `play` or `reload`",
		[REASON_PLAY] = "` holds the schedule off until a bare `play` or `reload`",
		[REASON_COMMAND_LINE] = "flipbookd's command line names what plays",
		[REASON_NO_PLAYLIST_NOW] = "no playlist holds now, so [animation] plays",
		[REASON_ANIMATION] = "the conf has no playlist, so [animation] plays",
	};

	if (choice.reason >= REASON_INTERRUPTION && choice.reason <= REASON_PLAY)
		print_override(screen->overrides, choice.reason, "the command `", stream);
	if (choice.reason == REASON_PLAYLIST)
		explain_section(config, screen->name, choice, now, stream);
	else
		fputs(texts[choice.reason], stream);
	if (choice.playlist != choice.wanted)
		fputs("; there is nothing to play in it, so the fallback shows", stream);
	if (choice.reason == REASON_PLAYLIST || choice.reason == REASON_NO_PLAYLIST_NOW)
		explain_exceptions(config, now, stream);
}

char *explain_screen(const struct schedule *schedule, const struct screen_status *screen,
		     time_t now)
{
	struct choice choice = schedule_choose(schedule, screen->overrides, screen->name, now);
	struct text text;

	if (!text_open(&text))
		return NULL;
	if (now < FIRST_VALID_TIME && schedule_has_times(schedule))
		fputs(CLOCK_IS_UNSET "; ", text.stream);
	if (!choice.is_on)
		explain_power(schedule->config, screen->overrides, now, text.stream);
	explain_choice(schedule->config, screen, choice, now, text.stream);
	return text_close(&text);
}
