#include <stdio.h>
#include <string.h>

#include "cli/remote/report.h"

static void print_content(const cJSON *span)
{
	const char *playlist = field_text(span, "playlist", NULL);
	const char *override = field_text(span, "override", "");
	const cJSON *items = field(span, "items"), *item;
	const char *separator = ": ";

	if (field_is(span, "power", "off"))
		fputs("  off", stdout);
	else if (playlist)
		print_escaped("  %s", playlist);
	else if (!cJSON_GetArraySize(items))
		fputs("  stopped", stdout);
	else
		fputs(strncmp(override, "play", 4) == 0 ? "  files" : "  [animation]", stdout);
	cJSON_ArrayForEach(item, items) {
		print_escaped("%s%s", separator, cJSON_IsString(item) ? item->valuestring : "?");
		separator = ", ";
	}
	if (*override)
		print_escaped("  (by the command `%s`)", override);
}

static void print_span(const cJSON *span)
{
	fputs("  ", stdout);
	print_time(field_text(span, "from", "?"));
	fputs(" to ", stdout);
	print_time(field_text(span, "to", "?"));
	print_content(span);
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
