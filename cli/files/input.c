#include "cli/files/files.h"

#include <string.h>
#include <unistd.h>

bool input_open(struct input *input, const char *path, struct error *error)
{
	bool is_stdin = strcmp(path, "-") == 0;
	struct media_options options = {
		.name = is_stdin ? STDIN_NAME : path,
		.fd = is_stdin ? stdin_open(error) : -1,
		.rendering = input->rendering,
		.carried_palette = &input->carried,
		.verify = input->verify,
	};
	enum media_failure failure;

	input->name = options.name;
	if (is_stdin && options.fd < 0)
		return false;
	input->media = media_open(&options, &failure, error);
	if (is_stdin)
		close(options.fd);
	if (!input->media)
		return false;

	input->info = media_info(input->media);
	input->gif = media_gif_file(input->media, &input->gif_size);
	if (input->info->palette)
		input->carried = *input->info->palette;
	if (input->info->warning)
		complain("%s: warning: %s", input->name, input->info->warning);
	return true;
}

void input_close(struct input *input)
{
	media_unref(input->media);
	input->media = NULL;
	input->info = NULL;
	input->gif = NULL;
}

enum exit_status fail_on(const struct cli_options *options, const char *name, const char *cause)
{
	struct error error;

	error_format(&error, "%s: %s", name, cause);
	return fail(options, STATUS_FAILED, error.text);
}
