#include "cli/remote/request.h"

#include <errno.h>
#include <fcntl.h>
#include <flipbook/gif.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"
#include "common/words.h"

#define STDIN_NAME "(standard input)"

/* The keys of the conf whose value starts with a path. No other section has a key of these names.
 */
static const char *const path_keys[] = { "file", "intro", "outro", "shutdown",
					 "item", "font",  "socket" };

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

/* Stops early where the input is plainly no GIF: the daemon needs little to say what it is. */
static bool copy_stdin(int copy, struct error *error)
{
	char chunk[65536];
	char signature[3] = "";
	size_t total = 0;

	for (ssize_t size; (size = read(STDIN_FILENO, chunk, sizeof(chunk))) != 0;) {
		if (size < 0 || !file_write_all(copy, chunk, (size_t)size))
			return error_set(error, "%s", strerror(errno));
		if (total < sizeof(signature))
			memcpy(signature + total, chunk,
			       MIN(sizeof(signature) - total, (size_t)size));
		total += (size_t)size;
		if (total > FGIF_MAX_FILE_SIZE)
			return error_set(error, "is past the limit of 1 GiB");
		if (total >= sizeof(chunk) && memcmp(signature, "GIF", sizeof(signature)) != 0)
			break;
	}
	return true;
}

static int open_stdin(struct error *error)
{
	struct stat status;

	if (isatty(STDIN_FILENO)) {
		error_format(error, "is a terminal; pipe a GIF into `flipbook play -`");
		return -1;
	}

	bool is_whole_file = fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode) &&
			     lseek(STDIN_FILENO, 0, SEEK_CUR) == 0;
	int fd = is_whole_file ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
			       : memfd_create("flipbook-stdin", MFD_CLOEXEC);
	if (fd < 0) {
		error_format(error, "%s", strerror(errno));
	} else if (!is_whole_file && !copy_stdin(fd, error)) {
		close(fd);
		return -1;
	}
	return fd;
}

static bool add_item(FILE *line, const char *item, bool as_path, struct descriptors *descriptors,
		     struct error *error)
{
	bool is_stdin = strcmp(item, "-") == 0;
	struct stat status;

	if (!is_stdin && stat(item, &status) < 0)
		return error_set(error, "%s: %s", item, strerror(errno));
	if (!is_stdin && (as_path || S_ISDIR(status.st_mode)))
		return add_path(line, "", 0, item, error);
	if (descriptors->count == MESSAGE_MAX_DESCRIPTORS)
		return error_set(error, "'-' is given too often");

	int fd = is_stdin ? open_stdin(error) : file_open(item, error);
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

static bool sets_path(const char *assignment, const char *equals)
{
	const char *dot = memrchr(assignment, '.', (size_t)(equals - assignment));
	if (!dot)
		return false;

	const char *key = dot + 1 + strspn(dot + 1, " \t");
	size_t length = strcspn(key, " \t=");
	for (size_t i = 0; i < ARRAY_SIZE(path_keys); i++) {
		if (strlen(path_keys[i]) == length && strncasecmp(key, path_keys[i], length) == 0)
			return true;
	}
	return false;
}

static bool add_assignment(FILE *line, const char *assignment, struct error *error)
{
	const char *equals = strchr(assignment, '=');
	const char *value = equals + 1 + strspn(equals + 1, " \t");
	bool is_quoted = (*value == '"' || *value == '\'') && strchr(value + 1, *value);
	const char *path = value + is_quoted;
	bool is_empty = !*path || (is_quoted && *path == *value);

	if (!is_empty && sets_path(assignment, equals))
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

	if (invocation->argument_count == 0 || commands[invocation->command].options & OPTION_FILE)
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

	fputs(commands[invocation->command].name, line);
	add_flags(line, invocation);
	bool ok = add_arguments(line, invocation, &request->descriptors, error);
	fputc('\n', line);

	bool written = !ferror(line);
	if (fclose(line) != 0 || !written || !request->line)
		return error_no_memory(error);
	if (ok && request->length - 1 > REQUEST_MAX_LENGTH)
		return error_set(error, "the request line is past the limit of 64 KiB%s",
				 invocation->command == COMMAND_PLAY ? "; name the files' folder"
								     : "");
	return ok;
}

void request_finish(struct request *request)
{
	descriptors_truncate(&request->descriptors, 0);
	free(request->line);
}
