#include "daemon/control/commands/private.h"

#include <unistd.h>

#include "build-info.h"
#include "common/text.h"

/* Enough to show what is wrong with a folder; problem_count tells the rest. */
#define MAX_LISTED_PROBLEMS 1000

struct problem_list {
	cJSON *array;
	size_t count;
};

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

static void add_daemon(cJSON *object, const struct players_status *status)
{
	int64_t uptime = (clock_now() - status->started_at) / SECOND;

	json_add_text(object, "message", status->message);
	json_add(object, "progress",
		 status->progress < 0 ? cJSON_CreateNull() : cJSON_CreateNumber(status->progress));
	json_add_time(object, "time", clock_read(CLOCK_REALTIME), false);
	cJSON_AddNumberToObject(object, "uptime_s", (double)uptime);
	json_add_text(object, "version", FLIPBOOK_VERSION);
	cJSON_AddNumberToObject(object, "pid", getpid());
}

void handle_status(struct commands *commands, struct request *request,
		   const struct invocation *invocation)
{
	const struct players *players = commands->players;
	cJSON *reply = cJSON_CreateObject();
	struct screen_status screen;

	players_screen_status(players, invocation->output, 0, &screen);
	add_screen(reply, players, &screen);
	add_problems(reply, players);

	cJSON *outputs = cJSON_AddArrayToObject(reply, "outputs");
	for (size_t i = 0; players_screen_status(players, invocation->output, i, &screen); i++) {
		if (screen.output)
			add_output(outputs, players, &screen);
	}
	add_daemon(reply, players_status(players));
	request_reply(request, reply);
}
