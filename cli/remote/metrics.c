/* `status` in Prometheus's text format, as node_exporter's textfile collector reads it. */
#include <stdio.h>

#include "cli/remote/report.h"

static const char *const states[] = { "playing",  "paused",  "waiting",
				      "finished", "stopped", "released" };

static void print_header(const char *name, const char *type, const char *help)
{
	printf("# HELP flipbook_%s %s\n# TYPE flipbook_%s %s\n", name, help, name, type);
}

static void print_gauge(const char *name, const char *help, double value)
{
	print_header(name, "gauge", help);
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

/* The top level speaks for a daemon that has no output. */
static bool any_fallback(const cJSON *reply)
{
	bool found = cJSON_IsString(field(reply, "reason"));
	const cJSON *output;

	cJSON_ArrayForEach(output, field(reply, "outputs"))
		found |= cJSON_IsString(field(output, "reason"));
	return found;
}

static void print_daemon(const cJSON *reply)
{
	print_header("build_info", "gauge", "The daemon's version.");
	print_label("flipbook_build_info{", "version", field_text(reply, "version", ""));
	puts("} 1");

	print_gauge("uptime_seconds", "Time since the daemon started.",
		    field_number(reply, "uptime_s"));
	print_gauge("problems", "Files that are damaged or cannot be played.",
		    field_number(reply, "problem_count"));
	print_gauge("warnings", "Faults and likely mistakes in the conf.",
		    cJSON_GetArraySize(field(reply, "warnings")));
	print_gauge("fallback", "1 while any output plays the fallback.", any_fallback(reply));
	print_gauge("outputs", "Outputs in use.", cJSON_GetArraySize(field(reply, "outputs")));
}

static void print_lateness(const cJSON *outputs)
{
	static const struct {
		const char *key, *quantile;
	} rows[] = { { "p50", "0.5" }, { "p99", "0.99" }, { "max", "1" } };
	const cJSON *output;

	print_header("late_seconds", "summary", "Deadline to flip, over the most recent frames.");
	cJSON_ArrayForEach(output, outputs) {
		for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
			start_output_sample("late_seconds", output);
			printf(",quantile=\"%s\"} %.6f\n", rows[i].quantile,
			       field_number(field(output, "late_ms"), rows[i].key) / 1000);
		}
	}
}

static void print_showing(const cJSON *outputs)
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
}

/* A field as a number, where true and "on" are 1. */
static void print_per_output(const cJSON *outputs, const char *key, const char *name,
			     const char *type, const char *help)
{
	const cJSON *output;

	print_header(name, type, help);
	cJSON_ArrayForEach(output, outputs) {
		bool is_set = field_is_true(output, key) || field_is(output, key, "on");

		start_output_sample(name, output);
		printf("} %.15g\n", is_set ? 1 : field_number(output, key));
	}
}

void report_metrics(const cJSON *reply)
{
	const cJSON *outputs = field(reply, "outputs");

	print_daemon(reply);
	print_showing(outputs);
	print_per_output(outputs, "power", "output_power", "gauge", "1 if it is meant to be on.");
	print_per_output(outputs, "lit", "output_lit", "gauge", "1 if it shows our picture.");
	print_per_output(outputs, "shown", "frames_shown_total", "counter", "Frames shown.");
	print_per_output(outputs, "dropped", "frames_dropped_total", "counter",
			 "Frames composed but never shown.");
	print_lateness(outputs);
}
