/*
 * Reads one conf file. inih separates keys from comments and malformed lines. The rest of its
 * behaviour is fixed at build time and differs between distributions: it cuts lines at 200 bytes
 * and headings at 50, reads an indented line as a continuation, ends a value at " ;" even inside
 * quotes, and reports neither an empty section nor a second fault. So it is given only the start of
 * each trimmed line, and headings and values are taken from the whole line.
 */
#include <ini.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "daemon/config/builder.h"
#include "daemon/config/encoding.h"
#include "daemon/config/quote.h"

#define MAX_CONF_BYTES (1 << 20)

struct reader {
	struct builder *builder;
	struct span rest;
	struct span line;
	bool line_is_pending; /* it is no comment, and inih has not found a key in it */
	enum {
		BEFORE_SECTIONS,
		IN_SECTION,
		IN_BAD_SECTION, /* whose keys are skipped with no further error */
	} state;
	struct section section;
};

static bool check_text(struct span text, struct error *error)
{
	if (memchr(text.start, '\0', span_length(text)))
		return error_set(error,
				 "this line has a NUL byte: the file is damaged, or not text");
	return span_is_utf8(text) ||
	       error_set(error, "\"%s\" is not UTF-8: save the file in that encoding",
			 span_show(text).text);
}

static bool is_comment(struct span line)
{
	return span_empty(line) || *line.start == '#' || *line.start == ';';
}

static bool open_section(struct reader *reader, struct error *error)
{
	struct span line = reader->line, name;
	const char *close = memchr(line.start, ']', span_length(line));
	enum section_kind kind;

	if (*line.start != '[' || !close ||
	    !is_comment(span_trim((struct span){ close + 1, line.end })))
		return error_set(error, "expected [SECTION] on a line of its own, not \"%s\"",
				 span_show(line).text);

	struct span heading = { line.start + 1, close };
	return check_text(heading, error) && section_parse(heading, &kind, &name, error) &&
	       config_open_section(reader->builder->config, kind, name, &reader->section, error);
}

/* A drop-in may add to a playlist, but in one file a second heading is likely a copy's. */
static void note_heading(struct builder *builder, struct section section)
{
	const char *name = config_section_name(builder->config, section);
	struct error text;

	if (section.kind == SECTION_POWER)
		builder_note_origin(builder, SUBJECT_POWER, "");
	if (section.kind == SECTION_OUTPUT)
		builder_note_origin(builder, SUBJECT_OUTPUT, name);
	if (section.kind != SECTION_PLAYLIST)
		return;

	int line = notes_find_line(builder->config->notes, SUBJECT_PLAYLIST, name, builder->source);
	if (!line) {
		builder_note_origin(builder, SUBJECT_PLAYLIST, name);
		return;
	}
	error_format(&text,
		     "this adds to the [playlist %s] of line %d; give it another name if it is "
		     "another playlist",
		     name, line);
	builder_warn(builder, text.text);
}

static void read_heading(struct reader *reader)
{
	struct error error;

	reader->state = open_section(reader, &error) ? IN_SECTION : IN_BAD_SECTION;
	if (reader->state == IN_BAD_SECTION)
		builder_fault(reader->builder, error.text);
	else
		note_heading(reader->builder, reader->section);
}

static void refuse_line(struct reader *reader, const char *cause)
{
	struct span rest = reader->line;

	if (reader->state == IN_BAD_SECTION)
		return;
	builder_fault(reader->builder, cause);
	if (reader->state == IN_SECTION)
		builder_pass_over(reader->builder, reader->section,
				  key_guess(reader->section.kind, span_take_word(&rest, "=:")));
}

/* The keys after a heading that lost its brackets must not go to the section before it. */
static bool is_broken_heading(const struct reader *reader)
{
	struct span line = reader->line, rest = line, name;
	enum section_kind kind;
	struct error unused;

	if (reader->state == IN_SECTION &&
	    key_find(reader->section.kind, span_take_word(&rest, ""), &unused))
		return false;
	return line.end[-1] == ']' || section_parse(line, &kind, &name, &unused);
}

static void refuse_pending_line(struct reader *reader)
{
	struct error error;

	reader->line_is_pending = false;
	if (is_broken_heading(reader)) {
		read_heading(reader);
		return;
	}
	if (check_text(reader->line, &error))
		error_format(&error, "expected KEY = VALUE or [SECTION], not \"%s\"",
			     span_show(reader->line).text);
	refuse_line(reader, error.text);
}

/* A # straight after the = has no space before it, so it starts a value and not a comment. */
static struct span find_value(struct span line)
{
	const char *separator = line.start + strcspn(line.start, "=:");
	struct span value = { separator + 1, line.end };

	if (!span_empty(value) && is_comment(value))
		return (struct span){ value.start,
				      comment_remove((struct span){ separator, line.end }).end };
	return comment_remove(value);
}

static int read_key(void *context, const char *section, const char *name, const char *cut_value)
{
	struct reader *reader = context;
	struct span value = find_value(reader->line);
	const struct key *key = NULL;
	struct error error;

	reader->line_is_pending = false;
	if (reader->state != IN_SECTION)
		error_format(&error, "\"%s\" needs a [SECTION] above it, such as [animation]",
			     span_show(span_of(name)).text);
	else if (check_text(value, &error))
		key = key_find(reader->section.kind, span_of(name), &error);
	if (!key) {
		refuse_line(reader, error.text);
		return 1;
	}
	builder_set(reader->builder, reader->section, key, value);
	builder_check_comment(reader->builder, reader->section, key,
			      span_trim((struct span){ value.end, reader->line.end }));
	return 1;
}

/* Lines end in LF, CRLF or CR. */
static struct span take_line(struct span *rest)
{
	struct span line = { rest->start, rest->start };

	while (line.end < rest->end && *line.end != '\n' && *line.end != '\r')
		line.end++;
	rest->start = line.end;
	if (!span_empty(*rest))
		rest->start += span_starts_with(*rest, "\r\n") ? 2 : 1;
	return line;
}

static char *feed_line(char *buffer, int size, void *context)
{
	struct reader *reader = context;

	if (reader->line_is_pending)
		refuse_pending_line(reader);
	if (span_empty(reader->rest))
		return NULL;

	struct span line = reader->line = span_trim(take_line(&reader->rest));
	reader->builder->line++;
	if (span_starts_with(line, "["))
		read_heading(reader);
	else
		reader->line_is_pending = !is_comment(line);
	/* With a newline and room to spare, so that no build of inih asks for the rest. */
	snprintf(buffer, (size_t)size, "%.*s\n", (int)MIN(span_length(line), (size_t)size - 3),
		 line.start);
	return buffer;
}

/* The usual way to name no conf, or to mask a drop-in. */
static bool is_dev_null(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISCHR(status.st_mode) &&
	       status.st_rdev == makedev(1, 3);
}

static bool parse_text(struct builder *builder, const struct bytes *bytes, struct error *error)
{
	const char *text = (const char *)bytes->data;
	struct reader reader = { .builder = builder, .rest = { text, text + bytes->size } };

	if (span_starts_with(reader.rest, "GIF8"))
		return error_set(error, "is a GIF, not a conf: name it in [animation] file");
	return ini_parse_stream(feed_line, &reader, read_key, &reader) >= 0 ||
	       error_no_memory(error);
}

void builder_read_file(struct builder *builder)
{
	struct bytes bytes = { 0 };
	struct error error;

	builder->line = 0;
	if (is_dev_null(builder->source))
		return;
	if (!file_read(builder->source, MAX_CONF_BYTES, &bytes, &error) ||
	    !encoding_to_utf8(&bytes, &error) || !parse_text(builder, &bytes, &error))
		builder_fault(builder, error.text);
	free(bytes.data);
}
