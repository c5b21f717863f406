/* `status` in Prometheus's text format, as node_exporter's textfile collector reads it. */
#include <stdio.h>

#include "cli/remote/report.h"

static const char *const states[] = { "playing",  "paused",  "waiting",
				      "finished", "stopped", "released" };

static void print_header(const char *name, const char *type, const char *help)
{
	printf("# HELP flipbook_%s %s\n# TYPE flipbook_%s %s\n", name, help, name, type);
}

static void print_single(const char *name, const char *type, const char *help, double value)
{
	print_header(name, type, help);
	printf("flipbook_%s %.15g\n", name, value);
}

/* The format has escapes for these three alone, so other control characters are left out. */
static void print_label(const char *before, const char *name, const char *value)
{
	printf("%s%s=\"", before, name);
	for (; *value; value++) {
		if (*value == '\n')
			fputs("\\n", stdout);
		else if (*value == '\\' || *value == '"')
			printf("\\%c", *value);
		else if ((unsigned char)*value >= ' ')
			putchar(*value);
	}
	putchar('"');
}

static void start_output_sample(const char *name, const cJSON *output)
{
	printf("flipbook_%s", name);
	print_label("{", "output", field_text(output, "name", ""));
}

static void print_daemon(const cJSON *reply)
{
	print_header("build_info", "gauge", "The daemon's version.");
	print_label("flipbook_build_info{", "version", field_text(reply, "version", ""));
	puts("} 1");

	print_single("uptime_seconds", "gauge", "Time since the daemon started.",
		     field_number(reply, "uptime_s"));
	print_single("frames_shown_total", "counter", "Frames shown.",
		     field_number(reply, "shown"));
	print_single("frames_dropped_total", "counter", "Frames composed but never shown.",
		     field_number(reply, "dropped"));
	print_single("problems", "gauge", "Files and settings that cannot be used.",
		     field_number(reply, "problem_count"));
	print_single("fallback", "gauge", "1 while the fallback plays for want of anything else.",
		     cJSON_IsString(field(reply, "reason")));
	print_single("outputs", "gauge", "Outputs in use.",
		     cJSON_GetArraySize(field(reply, "outputs")));
}

static void print_lateness(const cJSON *late)
{
	static const struct {
		const char *key, *quantile;
	} rows[] = { { "p50", "0.5" }, { "p99", "0.99" }, { "max", "1" } };

	print_header("late_seconds", "summary", "Deadline to flip, over the last 1024 frames.");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		printf("flipbook_late_seconds{quantile=\"%s\"} %.6f\n", rows[i].quantile,
		       field_number(late, rows[i].key) / 1000);
}

static void print_outputs(const cJSON *outputs)
{
	const cJSON *output;

	print_header("output_info", "gauge", "What each output shows.");
	cJSON_ArrayForEach(output, outputs) {
		start_output_sample("output_info", output);
		print_label(",", "backend", field_text(output, "backend", ""));
		print_label(",", "playlist", field_text(output, "playlist", ""));
		print_label(",", "file", field_text(output, "file", ""));
		printf(",size=\"%.0fx%.0f\"} 1\n", field_number(output, "width"),
		       field_number(output, "height"));
	}

	print_header("output_state", "gauge", "1 for the state that the output is in.");
	cJSON_ArrayForEach(output, outputs) {
		for (size_t i = 0; i < ARRAY_SIZE(states); i++) {
			start_output_sample("output_state", output);
			printf(",state=\"%s\"} %d\n", states[i],
			       field_is(output, "state", states[i]));
		}
	}

	print_header("output_power", "gauge", "1 if the output is meant to be on.");
	cJSON_ArrayForEach(output, outputs) {
		start_output_sample("output_power", output);
		printf("} %d\n", field_is(output, "power", "on"));
	}

	print_header("output_lit", "gauge", "1 if the output shows our picture.");
	cJSON_ArrayForEach(output, outputs) {
		start_output_sample("output_lit", output);
		printf("} %d\n", field_is_true(output, "lit"));
	}
}

void report_metrics(const cJSON *reply)
{
	print_daemon(reply);
	print_lateness(field(reply, "late_ms"));
	print_outputs(field(reply, "outputs"));
}
