#include "cli/files/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Enough to tell what a stream is, so that one that is no GIF need not be read to its end. */
#define FIRST_READ ((size_t)64 * 1024)

static bool read_stdin(struct bytes *bytes, struct error *error)
{
	if (isatty(STDIN_FILENO))
		return error_set(error, "is a terminal: pipe a GIF in, or name a file");

	for (size_t room = FIRST_READ;; room = MIN(2 * room, FGIF_MAX_FILE_SIZE + 1u)) {
		uint8_t *data = realloc(bytes->data, room);

		if (!data)
			return error_no_memory(error);
		bytes->data = data;
		bytes->size += fread(data + bytes->size, 1, room - bytes->size, stdin);
		if (ferror(stdin))
			return error_set(error, "cannot be read: %s", strerror(errno));
		if (bytes->size > FGIF_MAX_FILE_SIZE)
			return error_set(error, "is past the limit of 1 GiB");
		if (bytes->size < room || memcmp(data, "GIF", 3) != 0)
			return true;
	}
}

bool input_open(struct input *input, const char *path, struct error *error)
{
	bool is_stdin = strcmp(path, "-") == 0;
	struct fgif_error cause;

	input->name = is_stdin ? "(standard input)" : path;
	if (is_stdin ? !read_stdin(&input->bytes, error)
		     : !file_read(path, FGIF_MAX_FILE_SIZE, &input->bytes, error))
		return false;

	input->options.carried_palette = &input->carried;
	input->file =
		fgif_file_parse(input->bytes.data, input->bytes.size, &input->options, &cause);
	if (!input->file)
		return error_set(error, "%s", cause.text);
	input->info = fgif_file_info(input->file);
	if (input->info->palette.count)
		input->carried = input->info->palette;
	if (input->info->warning.status != FGIF_OK)
		complain("%s: warning: %s", input->name, input->info->warning.text);
	return true;
}

void input_close(struct input *input)
{
	fgif_file_destroy(input->file);
	free(input->bytes.data);
	input->file = NULL;
	input->info = NULL;
	input->bytes = (struct bytes){ 0 };
}

enum exit_status fail_on(const struct cli_options *options, const char *name, const char *cause)
{
	struct error error;

	error_format(&error, "%s: %s", name, cause);
	return fail(options, STATUS_FAILED, error.text);
}
