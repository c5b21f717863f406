#include "daemon/control/commands/private.h"

#include <string.h>

#define WEEK_SECONDS ((time_t)7 * 24 * 3600)

/* While a screen is off, a change of playlist starts no new span. */
static bool is_same_span(struct choice a, struct choice b)
{
	return a.is_on == b.is_on && (!a.is_on || a.playlist == b.playlist);
}

static void add_span(cJSON *spans, struct choice choice, time_t from, time_t to)
{
	const struct playlist *playlist = choice.is_on ? choice.playlist : NULL;
	cJSON *span = json_append(spans, cJSON_CreateObject());

	json_add_time(span, "from", from * SECOND, false);
	json_add_time(span, "to", to * SECOND, false);
	json_add_text(span, "power", choice.is_on ? "on" : "off");
	json_add_text(span, "playlist", playlist ? playlist->name : NULL);

	cJSON *items = cJSON_AddArrayToObject(span, "items");
	for (size_t i = 0; playlist && i < playlist->count; i++) {
		const char *path = playlist->entries[i].path;

		json_append(items, json_text(path, strlen(path)));
	}
}

static void add_week(cJSON *outputs, const struct schedule *schedule, const char *name, time_t now)
{
	cJSON *output = json_append(outputs, cJSON_CreateObject());
	time_t end = now + WEEK_SECONDS;

	json_add_text(output, "name", name[0] ? name : "(no output)");

	cJSON *spans = cJSON_AddArrayToObject(output, "spans");
	for (time_t from = now, to = now; from < end; from = to) {
		struct choice choice = schedule_choose(schedule, NULL, name, from);

		do
			to = schedule_next_change(schedule, to, end);
		while (to < end && is_same_span(choice, schedule_choose(schedule, NULL, name, to)));
		add_span(spans, choice, from, to);
	}
}

void handle_schedule(struct commands *commands, struct request *request,
		     const struct invocation *invocation)
{
	const struct players *players = commands->players;
	int64_t now = clock_read(CLOCK_REALTIME);
	cJSON *reply = cJSON_CreateObject();
	struct screen_status screen;

	json_add_time(reply, "time", now, false);

	cJSON *outputs = cJSON_AddArrayToObject(reply, "outputs");
	for (size_t i = 0; players_screen_status(players, invocation->output, i, &screen); i++)
		add_week(outputs, players_schedule(players), screen.name, (time_t)(now / SECOND));
	request_reply(request, reply);
}
