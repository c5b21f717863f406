#include "daemon/control/commands/private.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "build-info.h"
#include "common/text.h"

/* Enough to show what is wrong with a folder; problem_count tells the rest. */
#define MAX_LISTED_PROBLEMS 1000

struct problem_list {
	cJSON *array;
	size_t count;
};

static void add_explanation(cJSON *object, const struct players *players,
			    const struct screen_status *screen)
{
	time_t now = clock_wall_seconds();
	char *why = explain_screen(players_schedule(players), screen, now);
	char *override = explain_overrides(screen->overrides);

	json_add_text(object, "why", why);
	json_add_text(object, "override", override);
	free(why);
	free(override);
}

static void add_screen(cJSON *object, const struct players *players,
		       const struct screen_status *screen)
{
	static const char *const states[] = {
		[PLAYER_PLAYING] = "playing", [PLAYER_PAUSED] = "paused",
		[PLAYER_WAITING] = "waiting", [PLAYER_FINISHED] = "finished",
		[PLAYER_STOPPED] = "stopped",
	};
	struct lateness_summary late = lateness_summarize(screen->lateness);

	json_add_text(object, "state",
		      players_status(players)->is_released ? "released" : states[screen->state]);
	json_add_text(object, "playlist", screen->playlist ? screen->playlist->name : NULL);
	json_add_text(object, "file", screen->file);
	cJSON_AddNumberToObject(object, "frame", (double)screen->frame);
	cJSON_AddNumberToObject(object, "frames", (double)screen->frames);
	cJSON_AddNumberToObject(object, "speed", screen->speed);
	json_add_text(object, "power", screen->is_on ? "on" : "off");
	cJSON_AddNumberToObject(object, "shown", (double)screen->shown);
	cJSON_AddNumberToObject(object, "dropped", (double)screen->dropped);

	cJSON *late_ms = cJSON_AddObjectToObject(object, "late_ms");
	cJSON_AddNumberToObject(late_ms, "p50", late.p50_ms);
	cJSON_AddNumberToObject(late_ms, "p99", late.p99_ms);
	cJSON_AddNumberToObject(late_ms, "max", late.max_ms);
	json_add_text(object, "reason", screen->fallback.text[0] ? screen->fallback.text : NULL);
	add_explanation(object, players, screen);
	json_add_text(object, "message", screen->message);
}

static void add_output(cJSON *outputs, const struct players *players,
		       const struct screen_status *screen)
{
	const struct output_info *info = output_info(screen->output);
	cJSON *object = json_append(outputs, cJSON_CreateObject());

	json_add_text(object, "name", info->name);
	json_add_text(object, "backend", info->backend);
	cJSON_AddNumberToObject(object, "width", info->width);
	cJSON_AddNumberToObject(object, "height", info->height);
	cJSON_AddBoolToObject(object, "lit", screen->is_lit);
	add_screen(object, players, screen);
}

static void add_problem(void *data, const struct problem *problem)
{
	struct problem_list *list = data;
	const cJSON *listed;

	if (list->count >= MAX_LISTED_PROBLEMS) {
		list->count++;
		return;
	}
	cJSON_ArrayForEach(listed, list->array) {
		if (text_equals(cJSON_GetStringValue(listed->child), problem->path))
			return;
	}

	cJSON *object = json_append(list->array, cJSON_CreateObject());
	json_add_text(object, "file", problem->path);
	json_add_text(object, "cause", problem->cause);
	cJSON_AddBoolToObject(object, "plays", problem->kind == PROBLEM_FLAWED);
	list->count++;
}

static void add_problems(cJSON *object, const struct players *players)
{
	struct problem_list list = { cJSON_AddArrayToObject(object, "problems") };

	players_each_problem(players, add_problem, &list);
	cJSON_AddNumberToObject(object, "problem_count", (double)list.count);
}

/* As in Europe/Berlin; where the zone has no such name, as in CET. */
static void add_time_zone(cJSON *object)
{
	static const char folder[] = "zoneinfo/";
	time_t now = clock_wall_seconds();
	const char *variable = getenv("TZ");
	char name[PATH_MAX] = "";
	struct tm local;

	if (variable && !strchr(variable, ','))
		snprintf(name, sizeof(name), "%s", variable + (variable[0] == ':'));
	else if (!variable && readlink("/etc/localtime", name, sizeof(name) - 1) < 0)
		name[0] = '\0';

	const char *in_folder = strstr(name, folder);
	if (in_folder)
		json_add_text(object, "timezone", in_folder + strlen(folder));
	else if (variable && name[0] && name[0] != '/')
		json_add_text(object, "timezone", name);
	else
		json_add_text(object, "timezone", localtime_r(&now, &local) ? local.tm_zone : NULL);
}

static void add_daemon(cJSON *object, const struct players_status *status)
{
	int64_t uptime = (clock_now() - status->started_at) / SECOND;

	json_add(object, "progress",
		 status->progress < 0 ? cJSON_CreateNull() : cJSON_CreateNumber(status->progress));
	json_add_time(object, "time", clock_read(CLOCK_REALTIME), false);
	add_time_zone(object);
	cJSON_AddNumberToObject(object, "uptime_s", (double)uptime);
	json_add_text(object, "version", FLIPBOOK_VERSION);
	cJSON_AddNumberToObject(object, "pid", getpid());
}

void status_reply(struct commands *commands, struct request *request)
{
	const struct players *players = commands->players;
	const struct invocation *invocation = request_invocation(request);
	struct screen_status screen;

	if (!players_screen_status(players, invocation->output, 0, &screen)) {
		request_fail(request, "the output %s has gone", invocation->output);
		return;
	}

	cJSON *reply = cJSON_CreateObject();
	add_screen(reply, players, &screen);
	add_problems(reply, players);
	json_add(reply, "warnings", warnings_describe(commands));

	cJSON *outputs = cJSON_AddArrayToObject(reply, "outputs");
	for (size_t i = 0; players_screen_status(players, invocation->output, i, &screen); i++) {
		if (screen.output)
			add_output(outputs, players, &screen);
	}
	add_daemon(reply, players_status(players));
	request_reply(request, reply);
}

void handle_status(struct commands *commands, struct request *request,
		   const struct invocation *invocation)
{
	warnings_refresh(commands);
	if (warnings_are_ready(commands))
		status_reply(commands, request);
	else
		pending_add(commands, request, WAIT_WARNINGS);
}
