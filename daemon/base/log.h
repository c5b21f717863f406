/*
 * Logs to stderr, with level prefixes if that is the journal. It escapes users' text and rate-
 * limits repeated lines, so callers need do neither. For the loop's thread only.
 */
#ifndef FLIPBOOK_BASE_LOG_H
#define FLIPBOOK_BASE_LOG_H

#include <stdbool.h>

#include "common/macros.h"

/* The values are syslog's. */
enum log_level {
	LEVEL_ERROR = 3,
	LEVEL_WARNING = 4,
	LEVEL_INFO = 6,
	LEVEL_DEBUG = 7,
};

void log_init(bool verbose);

/* Leaves errno as it was. */
void log_write(enum log_level level, const char *format, ...) PRINTF_LIKE(2);

#define log_error(...) log_write(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_write(LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_write(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_write(LEVEL_DEBUG, __VA_ARGS__)

#endif
