/* What `outputs --verbose` adds to the list of devices. */
#include <stdio.h>
#include <string.h>

#include "cli/remote/report.h"

#define LINE_WIDTH 80
#define CONTINUATION "        "

/* Prints each word after a space, and goes on in a new line where one would not fit. */
static void print_words(const char *text, size_t *column)
{
	for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
		size_t length = strcspn(text, " ");

		if (*column + 1 + length > LINE_WIDTH) {
			fputs("\n" CONTINUATION, stdout);
			*column = strlen(CONTINUATION);
		}
		print_escaped(" %.*s", (int)length, text);
		*column += 1 + length;
		text += length;
	}
}

static void print_scalar(const cJSON *value, size_t *column)
{
	char number[32] = "none";

	if (cJSON_IsNumber(value))
		snprintf(number, sizeof(number), "%.0f", value->valuedouble);
	print_words(cJSON_IsString(value) ? value->valuestring : number, column);
}

static void print_member(int indent, const char *name, const cJSON *value)
{
	size_t column = (size_t)indent + strlen(name) + 1;
	const cJSON *item;

	if (!value)
		return;
	print_escaped("%*s%s:", indent, "", name);
	if (!cJSON_IsArray(value) || !value->child) {
		print_scalar(value, &column);
	} else {
		cJSON_ArrayForEach(item, value)
			print_scalar(item, &column);
	}
	putchar('\n');
}

static void print_properties(int indent, const cJSON *object)
{
	const cJSON *property;

	cJSON_ArrayForEach(property, field(object, "properties"))
		print_member(indent, property->string ? property->string : "?", property);
}

static void print_objects(const char *kind, const cJSON *objects)
{
	const cJSON *object;

	cJSON_ArrayForEach(object, objects) {
		const char *name = field_text(object, "name", field_text(object, "mode", NULL));

		print_escaped("  %s %.0f%s%s", kind, field_number(object, "id"), name ? ", " : "",
			      name ? name : "");
		putchar('\n');
		print_member(4, "possible CRTCs", field(object, "possible_crtcs"));
		print_member(4, "formats", field(object, "formats"));
		print_properties(4, object);
	}
}

static void print_refusal(const cJSON *refusal)
{
	print_escaped("    %.0f s ago, %s, %s, CRTC %.0f", field_number(refusal, "seconds_ago"),
		      field_text(refusal, "connector", "?"), field_text(refusal, "request", "?"),
		      field_number(refusal, "crtc"));
	if (field_text(refusal, "mode", NULL))
		print_escaped(", plane %.0f, %s, %s", field_number(refusal, "plane"),
			      field_text(refusal, "mode", "?"), field_text(refusal, "format", "?"));
	print_escaped(": %s", field_text(refusal, "error", "?"));
	if (field_number(refusal, "count") > 1)
		printf(" (%.0f times)", field_number(refusal, "count"));
	putchar('\n');
}

void report_device_details(const cJSON *device)
{
	const cJSON *details = field(device, "details"), *refused = field(device, "refused");
	const cJSON *refusal;

	if (refused)
		puts(refused->child ? "  refused:" : "  refused: nothing");
	cJSON_ArrayForEach(refusal, refused)
		print_refusal(refusal);

	if (cJSON_IsNull(details))
		puts("  no details: it is not open, or is being probed");
	print_member(2, "description", field(details, "description"));
	print_member(2, "version", field(details, "version"));
	print_properties(2, details);
	print_objects("connector", field(details, "connectors"));
	print_objects("CRTC", field(details, "crtcs"));
	print_objects("plane", field(details, "planes"));
}

void report_versions(const cJSON *versions)
{
	if (!versions)
		return;
	print_escaped("flipbookd %s, built with libdrm %s, on Linux %s (%s)",
		      field_text(versions, "flipbook", "?"), field_text(versions, "libdrm", "?"),
		      field_text(versions, "kernel", "?"), field_text(versions, "machine", "?"));
	putchar('\n');
}
