/*
 * A byte for the zone, two for the time, then lines of `[power] on`. when_next_change() must
 * agree with asking when_holds() about every minute.
 */
#undef NDEBUG
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/sections.h"
#include "daemon/playlist/when.h"

#define HEADER_SIZE 3
#define WINDOW (30 * 3600)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each with a time shortly before its clocks change. */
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (size < HEADER_SIZE)
		return 0;

	const struct zone *zone = &zones[data[0] % ARRAY_SIZE(zones)];
	struct config *config = config_create("/", "/default.gif");
	char *text = strndup((const char *)data + HEADER_SIZE, size - HEADER_SIZE);
	struct error error;

	for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
		value_parse(&type_power_on, span_trim(span_of(line)), NULL, &config->power_on,
			    &error);
	setenv("TZ", zone->rule, 1);
	tzset();
	if (config->power_on.count > 0)
		check_changes(config, zone->start + (data[1] << 8 | data[2]));
	config_destroy(config);
	free(text);
	return 0;
}
