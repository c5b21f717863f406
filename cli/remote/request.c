#include "cli/remote/request.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"
#include "common/file.h"
#include "common/text.h"
#include "common/words.h"
#include "daemon/config/config.h"

static void add_word(FILE *line, const char *word)
{
	fputc(' ', line);
	words_quote(line, word);
}

/*
 * Adds the first `kept` bytes of `before`, and then `path` made absolute, as one word. Links are
 * not resolved: a folder that is switched by replacing a link must be followed by that name.
 */
static bool add_path(FILE *line, const char *before, size_t kept, const char *path,
		     struct error *error)
{
	char folder[PATH_MAX] = "";
	char *word;

	if (path[0] != '/' && !getcwd(folder, sizeof(folder)))
		return error_set(error, "%s: no working folder: %s", path, strerror(errno));

	while (path[0] == '.') {
		size_t dots = strspn(path, ".");
		char *slash = strrchr(folder, '/');

		if (dots > 2 || (path[dots] && path[dots] != '/'))
			break;
		if (dots == 2 && slash)
			slash[slash == folder] = '\0';
		path += dots + strspn(path + dots, "/");
	}

	const char *separator = strlen(folder) > 1 && *path ? "/" : "";
	if (asprintf(&word, "%.*s%s%s%s", (int)kept, before, folder, separator, path) < 0)
		return error_no_memory(error);
	add_word(line, word);
	free(word);
	return true;
}

static bool add_item(FILE *line, const char *item, bool as_path, struct descriptors *descriptors,
		     struct error *error)
{
	bool is_stdin = strcmp(item, "-") == 0;
	struct stat status;

	if (!is_stdin && stat(item, &status) < 0)
		return error_set(error, "%s: %s%s", item, strerror(errno),
				 errno == ENOENT && !strpbrk(item, "./")
					 ? "; a playlist of the conf needs --playlist"
					 : "");
	if (!is_stdin && (as_path || S_ISDIR(status.st_mode)))
		return add_path(line, "", 0, item, error);
	if (descriptors->count == MESSAGE_MAX_DESCRIPTORS)
		return error_set(error, "'-' is given too often");

	int fd = is_stdin ? stdin_open(error) : file_open(item, error);
	if (fd < 0) {
		bool is_pipe = !is_stdin && S_ISFIFO(status.st_mode);

		return error_set(error, "%s: %s%s", is_stdin ? STDIN_NAME : item, error->text,
				 is_pipe ? "; `flipbook play -` reads a pipe" : "");
	}
	descriptors->fds[descriptors->count++] = fd;
	if (!is_stdin)
		return add_path(line, DESCRIPTOR_PREFIX, strlen(DESCRIPTOR_PREFIX), item, error);
	add_word(line, DESCRIPTOR_PREFIX STDIN_NAME);
	return true;
}

static bool add_assignment(FILE *line, const char *assignment, struct error *error)
{
	const char *equals = strchr(assignment, '=');
	const char *value = equals + 1 + strspn(equals + 1, " \t");
	bool is_quoted = (*value == '"' || *value == '\'') && strchr(value + 1, *value);
	const char *path = value + is_quoted;
	bool is_empty = !*path || (is_quoted && *path == *value);

	if (!is_empty && config_assigns_path(assignment))
		return add_path(line, assignment, (size_t)(path - assignment), path, error);
	add_word(line, assignment);
	return true;
}

static void add_flags(FILE *line, const struct invocation *invocation)
{
	if (invocation->output) {
		add_word(line, "--output");
		add_word(line, invocation->output);
	}
	if (invocation->duration) {
		add_word(line, "--for");
		add_word(line, invocation->duration);
	}
	if (invocation->playlist) {
		add_word(line, "--playlist");
		add_word(line, invocation->playlist);
	}
	if (invocation->keep)
		add_word(line, "--keep");
	if (invocation->now)
		add_word(line, "--now");
	if (invocation->verbose)
		add_word(line, "--verbose");
}

static bool add_arguments(FILE *line, const struct invocation *invocation,
			  struct descriptors *descriptors, struct error *error)
{
	bool too_many_to_pass = invocation->argument_count > MESSAGE_MAX_DESCRIPTORS;
	bool ok = true;

	if (invocation->argument_count == 0 ||
	    command_table[invocation->command].options & OPTION_FILE)
		return true;

	add_word(line, "--");
	for (size_t i = 0; ok && i < invocation->argument_count; i++) {
		const char *argument = invocation->arguments[i];

		if (invocation->command == COMMAND_PLAY)
			ok = add_item(line, argument, too_many_to_pass, descriptors, error);
		else if (invocation->command == COMMAND_SET)
			ok = add_assignment(line, argument, error);
		else
			add_word(line, argument);
	}
	return ok;
}

bool request_init(struct request *request, const struct invocation *invocation, struct error *error)
{
	*request = (struct request){ 0 };

	FILE *line = open_memstream(&request->line, &request->length);
	if (!line)
		return error_no_memory(error);

	fputs(command_table[invocation->command].name, line);
	add_flags(line, invocation);
	bool ok = add_arguments(line, invocation, &request->descriptors, error);
	fputc('\n', line);

	bool written = !ferror(line);
	if (fclose(line) != 0 || !written || !request->line)
		return error_no_memory(error);
	if (ok && request->length - 1 > REQUEST_MAX_LENGTH)
		return error_set(error, "the request line is past the limit of %s%s",
				 text_size(REQUEST_MAX_LENGTH).text,
				 invocation->command == COMMAND_PLAY ? "; name the files' folder"
								     : "");
	return ok;
}

void request_finish(struct request *request)
{
	descriptors_truncate(&request->descriptors, 0);
	free(request->line);
}
