#include "daemon/commands/commands.h"

#include <unistd.h>

#include "build-info.h"
#include "common/text.h"

/* Enough to show what is wrong with a folder; problem_count tells the rest. */
#define MAX_LISTED_PROBLEMS 1000

struct problem_list {
	cJSON *array;
	size_t count;
};

static const char *state_name(const struct daemon *daemon, const struct channel *channel)
{
	static const char *const names[] = {
		[DECK_PLAYING] = "playing", [DECK_PAUSED] = "paused",
		[DECK_WAITING] = "waiting", [DECK_FINISHED] = "finished",
		[DECK_STOPPED] = "stopped",
	};

	if (daemon->is_released)
		return "released";
	return names[channel ? deck_state(&channel->deck, clock_now()) : DECK_STOPPED];
}

static void add_playing(cJSON *object, const struct daemon *daemon, const struct seat *seat)
{
	const struct channel *channel = seat->showing;
	const struct reel *reel = channel ? channel->deck.playing.item.reel : NULL;

	json_add_text(object, "state", state_name(daemon, channel));
	json_add_text(object, "playlist",
		      channel && channel->lineup ? channel->lineup->playlist : NULL);
	json_add_text(object, "file", reel ? reel->clip->name : NULL);
	cJSON_AddNumberToObject(object, "frame",
				reel ? (double)playback_frame(&channel->deck.playing) : 0);
	cJSON_AddNumberToObject(object, "frames", reel ? (double)reel->clip->rhythm.frames : 0);
	cJSON_AddNumberToObject(object, "speed",
				reel ? channel->deck.pace.speed : daemon->config->animation.speed);
	json_add_text(object, "power", seat->is_powered ? "on" : "off");
}

static void add_counts(cJSON *object, const struct screen *screen)
{
	struct lateness_summary late = lateness_summarize(&screen->lateness);

	cJSON_AddNumberToObject(object, "shown", (double)screen->shown);
	cJSON_AddNumberToObject(object, "dropped", (double)screen->dropped);

	cJSON *late_ms = cJSON_AddObjectToObject(object, "late_ms");
	cJSON_AddNumberToObject(late_ms, "p50", late.p50_ms);
	cJSON_AddNumberToObject(late_ms, "p99", late.p99_ms);
	cJSON_AddNumberToObject(late_ms, "max", late.max_ms);
}

static void add_output(cJSON *outputs, const struct daemon *daemon, const struct seat *seat)
{
	const struct output_info *info = output_info(seat->screen.output);
	cJSON *object = json_append(outputs, cJSON_CreateObject());

	json_add_text(object, "name", info->name);
	json_add_text(object, "backend", info->backend);
	cJSON_AddNumberToObject(object, "width", info->width);
	cJSON_AddNumberToObject(object, "height", info->height);
	cJSON_AddBoolToObject(object, "lit", screen_is_lit(&seat->screen));
	add_playing(object, daemon, seat);
	add_counts(object, &seat->screen);
}

static void add_reason(cJSON *object, const struct stage *stage, const struct seat *seat)
{
	const struct channel *channel = seat->showing;
	struct error cause = { "" };

	if (!channel || !channel->feed) {
		json_add_text(object, "reason", NULL);
		return;
	}

	const struct item *item = &channel->deck.playing.item;
	if ((item->is_fallback || !item->reel) && feed_explain(channel->feed, &cause))
		error_format(&cause, "nothing that was asked for can play: %s", cause.text);
	else if (channel == seat->layers[LAYER_SCHEDULED] && !channel->lineup->playlist &&
		 !stage->files && stage->config->playlist_count)
		error_format(&cause, "no playlist is scheduled for this output at this time");
	json_add_text(object, "reason", cause.text[0] ? cause.text : NULL);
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

static void add_channel_problems(void *data, struct channel *channel)
{
	if (channel->feed)
		feed_each_problem(channel->feed, add_problem, data);
}

static void add_problems(cJSON *object, const struct daemon *daemon)
{
	struct problem_list list = { cJSON_AddArrayToObject(object, "problems") };

	stage_each_channel(&daemon->stage, add_channel_problems, &list);
	if (daemon->quit.outro)
		add_channel_problems(&list, daemon->quit.outro);
	cJSON_AddNumberToObject(object, "problem_count", (double)list.count);
}

static void add_daemon(cJSON *object, const struct daemon *daemon)
{
	const struct overlay *overlay = &daemon->stage.overlay;
	int64_t uptime = (clock_now() - daemon->started_at) / SECOND;

	json_add_text(object, "message", overlay->message);
	json_add(object, "progress",
		 overlay->progress < 0 ? cJSON_CreateNull()
				       : cJSON_CreateNumber(overlay->progress));
	json_add_time(object, "time", clock_read(CLOCK_REALTIME), false);
	cJSON_AddNumberToObject(object, "uptime_s", (double)uptime);
	json_add_text(object, "version", FLIPBOOK_VERSION);
	cJSON_AddNumberToObject(object, "pid", getpid());
}

void command_status(const struct call *call)
{
	const struct daemon *daemon = call->daemon;
	const struct seat *first =
		call->seat ? call->seat : stage_next_present(&daemon->stage, NULL);
	cJSON *reply = cJSON_CreateObject();

	add_playing(reply, daemon, first);
	add_counts(reply, &first->screen);
	add_reason(reply, &daemon->stage, first);
	add_problems(reply, daemon);

	cJSON *outputs = cJSON_AddArrayToObject(reply, "outputs");
	STAGE_FOREACH_PRESENT(seat, &daemon->stage) {
		if (seat->screen.output && (!call->seat || seat == call->seat))
			add_output(outputs, daemon, seat);
	}
	add_daemon(reply, daemon);
	request_reply(call->request, reply);
}
