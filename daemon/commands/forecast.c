#include "daemon/commands/commands.h"

#include <string.h>

#include "daemon/player/schedule.h"

#define WEEK_SECONDS ((time_t)7 * 24 * 3600)

struct slot {
	const struct playlist_config *playlist;
	bool is_on;
};

static struct slot slot_at(const struct stage *stage, const char *output, time_t time)
{
	return (struct slot){ stage->files ? NULL : schedule_playlist(stage->config, output, time),
			      schedule_holds(&stage->config->power_on, time) };
}

/* While a screen is off, a change of playlist is no news. */
static bool is_same_slot(struct slot a, struct slot b)
{
	return a.is_on == b.is_on && (!a.is_on || a.playlist == b.playlist);
}

static void add_path(cJSON *items, const char *path)
{
	json_append(items, json_text(path, strlen(path)));
}

static void add_span(cJSON *spans, const struct stage *stage, struct slot slot, time_t from,
		     time_t to)
{
	const struct playlist_config *playlist = slot.is_on ? slot.playlist : NULL;
	cJSON *span = json_append(spans, cJSON_CreateObject());

	json_add_time(span, "from", from * SECOND, false);
	json_add_time(span, "to", to * SECOND, false);
	json_add_text(span, "power", slot.is_on ? "on" : "off");
	json_add_text(span, "playlist", playlist ? playlist->name : NULL);

	cJSON *items = cJSON_AddArrayToObject(span, "items");
	if (playlist) {
		for (size_t i = 0; i < playlist->items.count; i++)
			add_path(items, playlist->items.items[i].path);
	} else if (slot.is_on && stage->files) {
		for (size_t i = 0; i < stage->files->count; i++)
			add_path(items, stage->files->entries[i].path);
	} else if (slot.is_on) {
		add_path(items, stage->config->animation.file);
	}
}

static void add_week(cJSON *outputs, const struct stage *stage, const char *name, time_t now)
{
	cJSON *output = json_append(outputs, cJSON_CreateObject());
	time_t end = now + WEEK_SECONDS;

	json_add_text(output, "name", name[0] ? name : "(no output)");

	cJSON *spans = cJSON_AddArrayToObject(output, "spans");
	for (time_t from = now, to = now; from < end; from = to) {
		struct slot slot = slot_at(stage, name, from);

		do
			to = schedule_next_change(stage->config, to, end);
		while (to < end && is_same_slot(slot, slot_at(stage, name, to)));
		add_span(spans, stage, slot, from, to);
	}
}

void command_schedule(const struct call *call)
{
	const struct stage *stage = &call->daemon->stage;
	int64_t now = clock_read(CLOCK_REALTIME);
	cJSON *reply = cJSON_CreateObject();

	json_add_time(reply, "time", now, false);

	cJSON *outputs = cJSON_AddArrayToObject(reply, "outputs");
	STAGE_FOREACH_PRESENT(seat, stage) {
		if (!call->seat || seat == call->seat)
			add_week(outputs, stage, seat->screen.name, (time_t)(now / SECOND));
	}
	request_reply(call->request, reply);
}
