#include "daemon/control/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/command.h"
#include "common/file.h"
#include "common/text.h"

#define ESCAPE '\033'
#define SEQUENCE_ENQUIRE "\033[>0g"
#define SEQUENCE_SHOW "\033[>1g"
#define SEQUENCE_PRINT "\033[>2g"
#define SEQUENCE_LENGTH (sizeof(SEQUENCE_SHOW) - 1)

#define FAIL(reading, error, ...) (error_format(error, __VA_ARGS__), (reading))

void reader_finish(struct reader *reader)
{
	free(reader->line);
	if (reader->keeps_gif)
		close(reader->gif_fd);
	*reader = (struct reader){ 0 };
}

static void restart(struct reader *reader, enum reader_state state)
{
	reader_finish(reader);
	reader->state = state;
}

static enum reading start_gif(struct reader *reader, struct error *error)
{
	restart(reader, READER_IN_GIF);
	reader->gif_fd = memfd_create("flipbook-gif", MFD_CLOEXEC);
	if (reader->gif_fd < 0)
		return FAIL(READ_BROKEN, error, "cannot take the GIF: %s", strerror(errno));
	reader->keeps_gif = true;
	return READ_NOTHING;
}

static enum reading feed_gif(struct reader *reader, const char *data, size_t size, size_t *used,
			     struct error *error)
{
	enum fgif_status status = fgif_scanner_feed(&reader->scanner, data, size, used);

	if (status != FGIF_OK && status != FGIF_AGAIN) {
		*used = size;
		return FAIL(READ_BROKEN, error, "what follows the escape sequence is %s",
			    status == FGIF_NOT_GIF ? "not a GIF"
						   : "a GIF too damaged to find its end");
	}
	if (status == FGIF_AGAIN)
		*used = size;

	reader->gif_size += *used;
	if (reader->gif_size > FGIF_MAX_FILE_SIZE)
		return FAIL(READ_BROKEN, error, "the GIF is past the limit of %s",
			    text_size(FGIF_MAX_FILE_SIZE).text);
	if (reader->keeps_gif && !file_write_all(reader->gif_fd, data, *used))
		return FAIL(READ_BROKEN, error, "cannot take the GIF: %s", strerror(errno));

	if (status == FGIF_AGAIN)
		return READ_NOTHING;
	if (reader->keeps_gif)
		return READ_GIF;
	restart(reader, READER_AFTER_SEQUENCE);
	return READ_NOTHING;
}

static bool line_is(const struct reader *reader, const char *sequence)
{
	return reader->line_length == SEQUENCE_LENGTH && strcmp(reader->line, sequence) == 0;
}

static enum reading read_sequence(struct reader *reader, struct error *error)
{
	if (line_is(reader, SEQUENCE_ENQUIRE)) {
		restart(reader, READER_AFTER_SEQUENCE);
		return READ_CAPABILITY_ENQUIRY;
	}
	if (line_is(reader, SEQUENCE_PRINT)) {
		restart(reader, READER_AFTER_PRINT);
		return FAIL(READ_REFUSED, error,
			    "there is no printer; ESC[>1g shows a GIF on the screen");
	}
	return line_is(reader, SEQUENCE_SHOW) ? start_gif(reader, error) : READ_NOTHING;
}

static enum reading end_line(struct reader *reader, struct error *error)
{
	if (!memchr(reader->line, '\0', reader->line_length))
		return READ_LINE;
	restart(reader, READER_IN_LINE);
	return FAIL(READ_REFUSED, error, "the line holds a NUL byte");
}

static enum reading feed_line(struct reader *reader, const char *data, size_t size, size_t *used,
			      struct error *error)
{
	/* A sequence has no line end, so stop to look where one would be complete. */
	const char *start = reader->line_length ? reader->line : data;
	if (*start == ESCAPE && reader->line_length < SEQUENCE_LENGTH)
		size = MIN(size, SEQUENCE_LENGTH - reader->line_length);

	const char *newline = memchr(data, '\n', size);
	size_t length = newline ? (size_t)(newline - data) : size;

	*used = newline ? length + 1 : length;
	if (reader->line_length + length > REQUEST_MAX_LENGTH)
		return FAIL(READ_BROKEN, error, "the request line is past the limit of %s",
			    text_size(REQUEST_MAX_LENGTH).text);

	char *line = realloc(reader->line, reader->line_length + length + 1);
	if (!line)
		return FAIL(READ_BROKEN, error, "out of memory");
	memcpy(line + reader->line_length, data, length);
	reader->line = line;
	reader->line_length += length;
	line[reader->line_length] = '\0';

	return newline ? end_line(reader, error) : read_sequence(reader, error);
}

enum reading reader_feed(struct reader *reader, const char *data, size_t size, size_t *used,
			 struct error *error)
{
	if (reader->state == READER_AFTER_SEQUENCE || reader->state == READER_AFTER_PRINT) {
		if (*data == '\r' || *data == '\n') {
			*used = 1;
			return READ_NOTHING;
		}
		/* No command starts with a capital. */
		bool unwanted_gif = reader->state == READER_AFTER_PRINT && *data == 'G';
		reader->state = unwanted_gif ? READER_IN_GIF : READER_IN_LINE;
	}
	if (reader->state == READER_IN_GIF)
		return feed_gif(reader, data, size, used, error);
	return feed_line(reader, data, size, used, error);
}

enum reading reader_end(struct reader *reader, struct error *error)
{
	if (reader->keeps_gif)
		return FAIL(READ_BROKEN, error, "the GIF ends after %zu bytes, before its trailer",
			    reader->gif_size);
	return reader->line_length ? end_line(reader, error) : READ_NOTHING;
}

char *reader_take_line(struct reader *reader)
{
	char *line = reader->line;

	reader->line = NULL;
	restart(reader, READER_IN_LINE);
	return line;
}

int reader_take_gif(struct reader *reader)
{
	int fd = reader->gif_fd;

	reader->keeps_gif = false;
	restart(reader, READER_AFTER_SEQUENCE);
	return fd;
}
