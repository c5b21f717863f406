/* The daemon's replies on stdout, for people and for Prometheus. */
#ifndef FLIPBOOK_CLI_REMOTE_REPORT_H
#define FLIPBOOK_CLI_REMOTE_REPORT_H

#include <stdbool.h>

#include "common/json.h"
#include "common/macros.h"

/* In the daemon's time zone, as it was sent: that is the one that the conf is written in. */
void print_time(const char *iso_time);

void report_status(const cJSON *reply);
void report_metrics(const cJSON *reply);
void report_outputs(const cJSON *reply);
void report_schedule(const cJSON *reply);

/* The parts of report_outputs() that print nothing unless the reply is verbose. */
void report_versions(const cJSON *versions);
void report_device_details(const cJSON *device);

/* The daemon may be of another version, so a field can be missing or of another type. */
const cJSON *field(const cJSON *object, const char *key);
const char *field_text(const cJSON *object, const char *key, const char *fallback);
double field_number(const cJSON *object, const char *key);
bool field_is_true(const cJSON *object, const char *key);
bool field_is(const cJSON *object, const char *key, const char *text);

/* As printf(), but what comes out is escaped: a newline too, so end lines with putchar(). */
void print_escaped(const char *format, ...) PRINTF_LIKE(1);

#endif
