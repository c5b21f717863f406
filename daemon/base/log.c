#include "daemon/base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/file.h"
#include "common/hash.h"
#include "common/text.h"

/* To spare small disks, a line is logged this often per window, and then only counted. */
#define REPEATS_PER_WINDOW 5
#define WINDOW_MINUTES 10
#define REPEAT_WINDOW (WINDOW_MINUTES * 60 * SECOND)

struct recent_line {
	uint64_t hash;
	int64_t window_end;
	unsigned count;
};

static struct recent_line recent[64];
static enum log_level threshold = LEVEL_INFO;
static bool to_journal;

static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char ours[48];

	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return false;
	snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	return strcmp(stream, ours) == 0;
}

void log_init(bool verbose)
{
	threshold = verbose ? LEVEL_DEBUG : LEVEL_INFO;
	to_journal = stderr_is_journal();
}

/* How often this line has occurred in its window, this time included. */
static unsigned count_line(const char *text)
{
	uint64_t hash = hash_text(0, text);
	struct recent_line *slot = &recent[0];
	int64_t now = clock_now();

	for (size_t i = 0; i < ARRAY_SIZE(recent); i++) {
		if (recent[i].hash == hash && now < recent[i].window_end)
			return ++recent[i].count;
		if (recent[i].window_end < slot->window_end)
			slot = &recent[i];
	}
	*slot = (struct recent_line){ hash, now + REPEAT_WINDOW, 1 };
	return 1;
}

static void write_line(enum log_level level, const char *text, const char *suffix)
{
	const char *label = level == LEVEL_ERROR     ? "error: "
			    : level == LEVEL_WARNING ? "warning: "
						     : "";
	char escaped[2048];
	char line[sizeof(escaped) + 128];

	text_escape(escaped, sizeof(escaped), text);
	if (to_journal)
		snprintf(line, sizeof(line), "<%d>%s%s\n", level, escaped, suffix);
	else
		snprintf(line, sizeof(line), "flipbookd: %s%s%s\n", label, escaped, suffix);
	file_write_all(STDERR_FILENO, line, strlen(line));
}

void log_write(enum log_level level, const char *format, ...)
{
	int saved_errno = errno;
	va_list arguments;
	char text[2048];

	if (level > threshold)
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);

	unsigned count = threshold == LEVEL_DEBUG ? 1 : count_line(text);
	if (count < REPEATS_PER_WINDOW)
		write_line(level, text, "");
	else if (count == REPEATS_PER_WINDOW)
		write_line(level, text,
			   " (repeats are now held back for up to " STRING(
				   WINDOW_MINUTES) " minutes)");
	errno = saved_errno;
}
