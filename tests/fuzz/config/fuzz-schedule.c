/*
 * A byte for the zone, two for the time, then lines of `[power] on`, or of `except` after a "!".
 * Each period must print as text that reads back the same, a refused line must add none, and
 * when_next_change() must agree with asking when_holds() about every minute.
 */
#undef NDEBUG
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/period.h"
#include "daemon/config/sections.h"
#include "daemon/playlist/when.h"

#define HEADER_SIZE 3
#define WINDOW (30 * 3600)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each with a time shortly before its clocks change, or before a rare date. */
static const struct zone {
	const char *rule;
	time_t start;
} zones[] = {
	{ "CET-1CEST,M3.5.0,M10.5.0/3", 1806105600 },           /* 2027-03-27 */
	{ "CET-1CEST,M3.5.0,M10.5.0/3", 1792800000 },           /* 2026-10-24 */
	{ "<-04>4<-03>,M9.1.6/24,M4.1.6/24", 1788566400 },      /* 2026-09-05 */
	{ "<-04>4<-03>,M9.1.6/24,M4.1.6/24", 1775260800 },      /* 2026-04-04 */
	{ "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", 1775260800 }, /* 2026-04-04 */
	{ "EST5", 0 },
	{ "EST5", 1798675200 }, /* 2026-12-31 */
	{ "EST5", 1835308800 }, /* 2028-02-28 */
};

static void check_changes(const struct config *config, time_t now)
{
	time_t limit = now + WINDOW;

	while (now < limit) {
		time_t next =
			when_next_change(&config->power_on, &config->power_except, now, limit);
		bool held = when_holds(&config->power_on, &config->power_except, now);

		do
			now += 60 - now % 60;
		while (now < limit &&
		       when_holds(&config->power_on, &config->power_except, now) == held);
		assert(next == MIN(now, limit));
	}
}

static void check_round_trip(const struct period *period)
{
	char text[100] = "";
	FILE *stream = fmemopen(text, sizeof(text), "w");
	struct when again = { 0 };
	struct error error;

	period_print(period, stream);
	fclose(stream);

	bool is_read = value_parse(&type_when, span_of(text), NULL, &again, &error);
	assert(is_read && again.count == 1 && period_equals(again.periods, period));
	free(again.periods);
}

static void read_line(const char *line, struct config *config)
{
	bool is_except = line[0] == '!';
	struct when *when = is_except ? &config->power_except : &config->power_on;
	size_t count = when->count;
	struct error error;

	if (!value_parse(is_except ? &type_except : &type_power_on,
			 span_trim(span_of(line + is_except)), NULL, when, &error))
		assert(when->count == count);
	for (; count < when->count; count++)
		check_round_trip(&when->periods[count]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (size < HEADER_SIZE)
		return 0;

	const struct zone *zone = &zones[data[0] % ARRAY_SIZE(zones)];
	struct config *config = config_create("/", "/default.gif", NULL);
	char *text = strndup((const char *)data + HEADER_SIZE, size - HEADER_SIZE);

	for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
		read_line(line, config);
	setenv("TZ", zone->rule, 1);
	tzset();
	if (config->power_on.count > 0 || config->power_except.count > 0)
		check_changes(config, zone->start + (data[1] << 8 | data[2]));
	config_destroy(config);
	free(text);
	return 0;
}
