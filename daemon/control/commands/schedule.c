#include "daemon/control/commands/private.h"

#include <stdlib.h>
#include <string.h>

#define WEEK_SECONDS ((time_t)7 * 24 * 3600)

/* One output's coming week, if no further command comes. */
struct forecast {
	const struct schedule *schedule;
	const char *output;
	struct overrides overrides; /* at `time`; it holds no references */
	time_t time, end;
	time_t interruption_end;
	bool is_scheduled_on;
};

static struct choice choose(const struct forecast *forecast)
{
	return schedule_choose(forecast->schedule, &forecast->overrides, forecast->output,
			       forecast->time);
}

static bool is_scheduled_on(const struct forecast *forecast)
{
	return schedule_choose(forecast->schedule, NULL, "", forecast->time).is_on;
}

static struct forecast start_forecast(const struct schedule *schedule,
				      const struct screen_status *screen, int64_t now)
{
	struct forecast forecast = { schedule, screen->name, *screen->overrides,
				     (time_t)(now / SECOND) };
	int64_t left = MAX(screen->overrides->interruption_end - clock_now(), 0);

	forecast.end = forecast.time + WEEK_SECONDS;
	forecast.interruption_end = (time_t)((now + left) / SECOND + 1);
	forecast.is_scheduled_on = is_scheduled_on(&forecast);
	forecast.overrides.slots[REASON_INTRO].is_set = false;
	forecast.overrides.slots[REASON_OUTRO].is_set = false;
	return forecast;
}

static void go_to_next_change(struct forecast *forecast)
{
	struct override *interruption = &forecast->overrides.slots[REASON_INTERRUPTION];
	time_t limit = interruption->is_set ? MIN(forecast->interruption_end, forecast->end)
					    : forecast->end;

	forecast->time = schedule_next_change(forecast->schedule, forecast->time, limit);
	if (forecast->time >= forecast->interruption_end)
		interruption->is_set = false;
	if (is_scheduled_on(forecast) != forecast->is_scheduled_on)
		forecast->overrides.power = POWER_AS_SCHEDULED;
}

/* While a screen is off, a change of playlist starts no new span. */
static bool is_same_span(struct choice a, struct choice b)
{
	return a.is_on == b.is_on && (!a.is_on || a.wanted == b.wanted);
}

static void add_span(cJSON *spans, const struct forecast *start, time_t to)
{
	struct choice choice = choose(start);
	char *override = explain_overrides(&start->overrides);
	const struct playlist *playlist = choice.is_on ? choice.wanted : NULL;
	cJSON *span = json_append(spans, cJSON_CreateObject());

	json_add_time(span, "from", start->time * SECOND, false);
	json_add_time(span, "to", to * SECOND, false);
	json_add_text(span, "power", choice.is_on ? "on" : "off");
	json_add_text(span, "playlist", playlist ? playlist->name : NULL);
	json_add_text(span, "override", override);
	free(override);

	cJSON *items = cJSON_AddArrayToObject(span, "items");
	for (size_t i = 0; playlist && i < playlist->count; i++) {
		const char *path = playlist->entries[i].path;

		json_append(items, json_text(path, strlen(path)));
	}
}

static void add_week(cJSON *outputs, struct forecast forecast)
{
	cJSON *output = json_append(outputs, cJSON_CreateObject());

	json_add_text(output, "name", forecast.output[0] ? forecast.output : "(no output)");

	cJSON *spans = cJSON_AddArrayToObject(output, "spans");
	while (forecast.time < forecast.end) {
		struct forecast start = forecast;
		struct choice choice = choose(&start);

		do
			go_to_next_change(&forecast);
		while (forecast.time < forecast.end && is_same_span(choice, choose(&forecast)));
		add_span(spans, &start, forecast.time);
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
		add_week(outputs, start_forecast(players_schedule(players), &screen, now));
	request_reply(request, reply);
}
