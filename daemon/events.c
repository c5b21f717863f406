#include "daemon/events.h"

/* NULL if nobody listens, which the json_ functions take in their stride. */
static cJSON *begin_event(const struct daemon *daemon, const char *name)
{
	if (!control_is_watched(daemon->control))
		return NULL;

	cJSON *event = cJSON_CreateObject();
	json_add_text(event, "event", name);
	json_add_time(event, "time", clock_read(CLOCK_REALTIME), true);
	return event;
}

static void send_event(struct daemon *daemon, cJSON *event)
{
	if (event)
		control_broadcast(daemon->control, event);
}

static cJSON *begin_item_event(const struct daemon *daemon, const char *name,
			       const struct channel *channel, const char *file)
{
	cJSON *event = begin_event(daemon, name);

	json_add_text(event, "file", file);
	json_add_text(event, "playlist", channel->lineup->playlist);
	return event;
}

static cJSON *begin_proof(const struct daemon *daemon, const char *name,
			  const struct channel *channel, const struct screen *screen)
{
	cJSON *event = begin_item_event(daemon, name, channel,
					channel->deck.playing.item.reel->clip->name);

	json_add_text(event, "output", screen->name);
	return event;
}

static void handle_changed(void *data)
{
	daemon_poke(data);
}

static void handle_item_started(void *data, const struct channel *channel,
				const struct screen *screen)
{
	struct daemon *daemon = data;

	if (!daemon->quit.first_frame_at)
		daemon->quit.first_frame_at = screen->item_since;
	send_event(daemon, begin_proof(daemon, "item-started", channel, screen));
}

static void handle_item_ended(void *data, const struct channel *channel,
			      const struct screen *screen)
{
	cJSON *event = begin_proof(data, "item-ended", channel, screen);
	int64_t milliseconds = (clock_now() - screen->item_since + MILLISECOND / 2) / MILLISECOND;

	if (event)
		cJSON_AddNumberToObject(event, "seconds", (double)milliseconds / 1000);
	send_event(data, event);
}

static void handle_item_skipped(void *data, const struct channel *channel, const char *path,
				const char *cause)
{
	cJSON *event = begin_item_event(data, "item-skipped", channel, path);

	json_add_text(event, "cause", cause);
	send_event(data, event);
}

static void handle_power_changed(void *data, const struct seat *seat)
{
	cJSON *event = begin_event(data, "power");

	json_add_text(event, "output", seat->screen.name);
	json_add_text(event, "power", seat->is_powered ? "on" : "off");
	send_event(data, event);
}

const struct stage_listener events_listener = {
	.channels = { handle_changed, handle_item_started, handle_item_ended, handle_item_skipped },
	.power_changed = handle_power_changed,
};

void events_output(struct daemon *daemon, const char *name, const struct output_info *info)
{
	cJSON *event = begin_event(daemon, name);

	json_add_text(event, "output", info->name);
	cJSON_AddNumberToObject(event, "width", info->width);
	cJSON_AddNumberToObject(event, "height", info->height);
	send_event(daemon, event);
}

void events_reload(struct daemon *daemon)
{
	send_event(daemon, begin_event(daemon, "reload"));
}
