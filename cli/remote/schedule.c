#include <stdio.h>
#include <time.h>

#include "cli/remote/report.h"

#define TIME_FORMAT "%a %Y-%m-%d %H:%M"

/* In the daemon's time zone, as it was sent: that is the one that the conf is written in. */
static void print_time(const char *iso_time)
{
	struct tm time = { 0 };
	char text[32];

	if (strptime(iso_time, "%Y-%m-%dT%H:%M", &time) &&
	    strftime(text, sizeof(text), TIME_FORMAT, &time))
		fputs(text, stdout);
	else
		print_escaped("%s", iso_time);
}

static void print_span(const cJSON *span)
{
	const char *playlist = field_text(span, "playlist", NULL);
	const char *separator = ": ";
	const cJSON *item;

	fputs("  ", stdout);
	print_time(field_text(span, "from", "?"));
	fputs(" to ", stdout);
	print_time(field_text(span, "to", "?"));

	if (field_is(span, "power", "off")) {
		puts("  off");
		return;
	}
	print_escaped("  %s", playlist ? playlist : "[animation]");
	cJSON_ArrayForEach(item, field(span, "items")) {
		print_escaped("%s%s", separator, cJSON_IsString(item) ? item->valuestring : "?");
		separator = ", ";
	}
	putchar('\n');
}

void report_schedule(const cJSON *reply)
{
	const cJSON *outputs = field(reply, "outputs");
	const cJSON *output, *span;

	cJSON_ArrayForEach(output, outputs) {
		print_escaped("%s", field_text(output, "name", "any output"));
		putchar('\n');
		cJSON_ArrayForEach(span, field(output, "spans"))
			print_span(span);
	}
	if (cJSON_GetArraySize(outputs) == 0)
		puts("There is no output to play on; `flipbook outputs` says why.");
}
