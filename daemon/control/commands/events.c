/* What `watch` is told. */
#include "daemon/control/commands/private.h"

static cJSON *begin_event(const char *name)
{
	cJSON *event = cJSON_CreateObject();

	json_add_text(event, "event", name);
	json_add_time(event, "time", clock_read(CLOCK_REALTIME), true);
	return event;
}

static void add_fields(cJSON *object, const struct player_event *event)
{
	int64_t milliseconds = (event->duration + MILLISECOND / 2) / MILLISECOND;

	if (event->file) {
		json_add_text(object, "file", event->file);
		json_add_text(object, "playlist", event->playlist);
	}
	if (event->output)
		json_add_text(object, "output", event->output);
	if (event->cause)
		json_add_text(object, "cause", event->cause);
	if (event->type == EVENT_ITEM_ENDED)
		cJSON_AddNumberToObject(object, "seconds", (double)milliseconds / 1000);
	if (event->type == EVENT_POWER)
		json_add_text(object, "power", event->is_on ? "on" : "off");
	if (event->type == EVENT_OUTPUT_ADDED || event->type == EVENT_OUTPUT_REMOVED) {
		cJSON_AddNumberToObject(object, "width", event->width);
		cJSON_AddNumberToObject(object, "height", event->height);
	}
}

void commands_report(struct commands *commands, const struct player_event *event)
{
	static const char *const names[] = {
		[EVENT_ITEM_STARTED] = "item-started",     [EVENT_ITEM_ENDED] = "item-ended",
		[EVENT_ITEM_SKIPPED] = "item-skipped",     [EVENT_OUTPUT_ADDED] = "output-added",
		[EVENT_OUTPUT_REMOVED] = "output-removed", [EVENT_POWER] = "power",
	};

	if (!control_is_watched(commands->control))
		return;

	cJSON *object = begin_event(names[event->type]);
	add_fields(object, event);
	control_broadcast(commands->control, object);
}

void commands_report_reload(struct commands *commands)
{
	if (control_is_watched(commands->control))
		control_broadcast(commands->control, begin_event("reload"));
}
