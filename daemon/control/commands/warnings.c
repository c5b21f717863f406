/*
 * The warnings of `status` and `reload`. Those that need the disk or much time are found by a job,
 * anew for each request, so that one goes as soon as it is cured.
 */
#include "daemon/control/commands/private.h"

#include <stdlib.h>
#include <string.h>

#include "common/hash.h"
#include "common/text.h"
#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/config/array.h"
#include "daemon/playlist/warnings.h"

/* If the job takes longer, as on a dead mount, replies give the last warnings that were found. */
#define CHECK_TIMEOUT SECOND

struct check {
	struct commands *commands;
	struct config *config;
	time_t now;
	struct string_list found;
};

static void log_all(const struct string_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		log_warning("%s", list->items[i]);
}

static void run_check(void *data)
{
	struct check *check = data;

	warn_of_playlists(&check->found, check->config, check->now);
	warn_of_files(&check->found, check->config);
}

static void start_check(struct commands *commands);

static void handle_checked(void *data)
{
	struct check *check = data;
	struct warnings *warnings = &check->commands->warnings;
	struct string_list old = warnings->found;

	warnings->found = check->found;
	check->found = old;
	warnings->job = NULL;
	if (warnings->must_log)
		log_all(&warnings->found);
	warnings->must_log = false;
	warnings->finished_at = clock_now();
	if (warnings->must_repeat)
		start_check(check->commands);
	if (!warnings->job)
		timer_set(warnings->timer, NEVER);
	players_notify(check->commands->players);
}

static void destroy_check(void *data)
{
	struct check *check = data;

	config_destroy(check->config);
	string_list_finish(&check->found);
	free(check);
}

/* If it cannot start, the last warnings stay. */
static void start_check(struct commands *commands)
{
	static const struct job_type checking = { run_check, handle_checked, destroy_check };
	struct check *check = malloc(sizeof(*check));
	struct error unused;

	commands->warnings.must_repeat = false;
	if (!check)
		return;
	*check = (struct check){ commands,
				 config_with(players_config(commands->players), NULL, 0, &unused),
				 clock_wall_seconds() };
	commands->warnings.checked = check->config;
	if (check->config)
		commands->warnings.job = job_start(commands->options.jobs, &checking, check);
	else
		destroy_check(check);
}

static bool names_files(const struct config *config)
{
	const char *path;

	for (size_t i = 0; config_media_path(config, i, &path); i++) {
		if (path && strcmp(path, config->default_animation) != 0)
			return true;
	}
	return config->playlist_count;
}

void warnings_refresh(struct commands *commands)
{
	struct warnings *warnings = &commands->warnings;

	warnings->must_repeat = warnings->job;
	if (warnings->job)
		return;
	/* A splash's files are gone after the switch to the real root. */
	if (commands->options.is_splash || !names_files(players_config(commands->players))) {
		string_list_finish(&warnings->found);
		return;
	}
	start_check(commands);
	warnings->deadline = clock_now() + CHECK_TIMEOUT;
	timer_set(warnings->timer, warnings->deadline);
}

void warnings_handle_start(struct commands *commands)
{
	struct warnings *warnings = &commands->warnings;

	if (warnings->has_started)
		return;
	warnings->has_started = true;
	log_all(&players_config(commands->players)->notes->warnings);
	if (!warnings->job)
		warnings_refresh(commands);
	warnings->must_log = warnings->job;
}

void warnings_handle_reload(struct commands *commands)
{
	struct warnings *warnings = &commands->warnings;
	const struct config *config = players_config(commands->players);
	uint64_t key = hash_text(0, "warnings");

	/* A job that hangs on the old conf's paths must not hold up the check of the new one. */
	if (warnings->job && config_diff(warnings->checked, config) & EFFECT_CONTENT &&
	    !jobs_are_stuck(commands->options.jobs, key)) {
		job_abandon(warnings->job, key);
		warnings->job = NULL;
	}
	string_list_finish(&warnings->found);
	log_all(&config->notes->warnings);
	warnings_refresh(commands);
	warnings->must_log = warnings->job;
}

bool warnings_are_ready(const struct commands *commands)
{
	return !commands->warnings.job || clock_now() >= commands->warnings.deadline;
}

static void list_connected_screens(const struct display *display, struct string_list *names)
{
	cJSON *description = display_describe(display, false);
	const cJSON *device, *connector;

	cJSON_ArrayForEach(device, cJSON_GetObjectItem(description, "devices")) {
		cJSON_ArrayForEach(connector, cJSON_GetObjectItem(device, "connectors")) {
			const char *name =
				cJSON_GetStringValue(cJSON_GetObjectItem(connector, "name"));
			const cJSON *status = cJSON_GetObjectItem(connector, "status");

			if (name && !text_equals(cJSON_GetStringValue(status), "disconnected"))
				string_list_take(names, strdup(name));
		}
	}
	cJSON_Delete(description);
}

cJSON *warnings_describe(const struct commands *commands)
{
	const struct config *config = players_config(commands->players);
	struct string_list screens = { 0 }, present = { 0 };
	const struct string_list *lists[] = { &config->notes->faults, &config->notes->warnings,
					      &commands->warnings.found, &present };
	cJSON *array = cJSON_CreateArray();

	if (config->output_count)
		list_connected_screens(players_display(commands->players), &screens);
	if (commands->warnings.job &&
	    clock_now() >= MAX(commands->warnings.deadline,
			       commands->warnings.finished_at + CHECK_TIMEOUT))
		warnings_add(&present, "the conf's paths are slow to answer, so warnings may be "
				       "missing; check that no mount hangs");
	warn_of_outputs(&present, config, &screens);
	if (clock_wall_seconds() < FIRST_VALID_TIME &&
	    schedule_has_times(players_schedule(commands->players)))
		warnings_add(&present, CLOCK_IS_UNSET
			     "; connect the network for NTP, or run `timedatectl set-time`");

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		for (size_t j = 0; j < lists[i]->count; j++)
			json_append(array,
				    json_text(lists[i]->items[j], strlen(lists[i]->items[j])));
	}
	string_list_finish(&screens);
	string_list_finish(&present);
	return array;
}

static void handle_timeout(evutil_socket_t fd, short events, void *data)
{
	players_notify(((struct commands *)data)->players);
}

bool warnings_init(struct commands *commands)
{
	commands->warnings.timer = evtimer_new(commands->options.base, handle_timeout, commands);
	return commands->warnings.timer;
}

void warnings_finish(struct commands *commands)
{
	job_cancel(commands->warnings.job);
	event_release(commands->warnings.timer);
	string_list_finish(&commands->warnings.found);
	commands->warnings = (struct warnings){ 0 };
}
