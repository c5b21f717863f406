#include <stdio.h>
#include <string.h>

#include "cli/remote/report.h"

#define MODES_LABEL "    modes:"
#define LINE_WIDTH 80

static void print_verdict(const cJSON *object)
{
	const char *reason = field_text(object, "reason", "");

	print_escaped(": %s%s%s%s", field_is_true(object, "used") ? "used" : "not used",
		      *reason ? " (" : "", reason, *reason ? ")" : "");
	putchar('\n');
}

static void print_modes(const cJSON *modes)
{
	const cJSON *mode;
	size_t column = 0;

	cJSON_ArrayForEach(mode, modes) {
		const char *name = cJSON_IsString(mode) ? mode->valuestring : "?";

		if (column == 0 || column + 1 + strlen(name) > LINE_WIDTH) {
			fputs(column ? "\n" : "", stdout);
			printf("%-*s", (int)strlen(MODES_LABEL), column ? "" : MODES_LABEL);
			column = strlen(MODES_LABEL);
		}
		print_escaped(" %s", name);
		column += 1 + strlen(name);
	}
	if (column)
		putchar('\n');
}

static void print_connector(const cJSON *connector)
{
	static const char *const keys[] = { "status", "mode", "format" };

	print_escaped("  %s", field_text(connector, "name", "?"));
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		const char *text = field_text(connector, keys[i], NULL);

		if (text)
			print_escaped(", %s", text);
	}
	print_verdict(connector);
	if (field_text(connector, "fallback", NULL)) {
		print_escaped("    fallback: %s", field_text(connector, "fallback", ""));
		putchar('\n');
	}
	print_modes(field(connector, "modes"));
}

void report_outputs(const cJSON *reply)
{
	const cJSON *devices = field(reply, "devices");
	const cJSON *device, *connector;

	report_versions(field(reply, "versions"));
	cJSON_ArrayForEach(device, devices) {
		const char *backend = field_text(device, "backend", "?");
		const char *path = field_text(device, "path", backend);
		const char *driver = field_text(device, "driver", backend);

		print_escaped("%s", path);
		if (strcmp(path, backend) != 0)
			print_escaped(", %s", backend);
		if (strcmp(driver, backend) != 0)
			print_escaped(", driver %s", driver);
		print_verdict(device);
		cJSON_ArrayForEach(connector, field(device, "connectors"))
			print_connector(connector);
		report_device_details(device);
	}
	if (cJSON_GetArraySize(devices) == 0)
		puts("No display was found: no card in /dev/dri and no /dev/fb*. Is its driver "
		     "loaded?\nThe daemon takes one as soon as it appears.");
}
