/* `flipbook install-splash`. */
#include <dirent.h>
#include <errno.h>
#include <flipbook/gif.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "build-info.h"
#include "cli/cli.h"
#include "common/conf-quote.h"
#include "common/file.h"
#include "common/text.h"

#define DROP_IN_FOLDER FLIPBOOK_CONFDIR "/splash.conf.d"
#define DROP_IN DROP_IN_FOLDER "/90-install-splash.conf"

/* The splash plays a copy: the original may be on a disk that boot and shutdown do not have. */
#define COPY_FOLDER FLIPBOOK_CONFDIR "/installed-splash"

struct installation {
	const char *original;
	char copy[sizeof(COPY_FOLDER) + NAME_MAX + 1];
};

static bool check_gif(const struct bytes *bytes, struct error *error)
{
	struct fgif_options options = { .verify = true };
	struct fgif_error fault;
	struct fgif_file *file = fgif_file_parse(bytes->data, bytes->size, &options, &fault);

	if (file)
		fault = fgif_file_info(file)->damage;
	fgif_file_destroy(file);
	return fault.status == FGIF_OK || error_set(error, "%s", fault.text);
}

static bool write_drop_in(FILE *stream, const void *data, struct error *error)
{
	const struct installation *installation = data;

	fputs("# Written by `flipbook install-splash`, which copied ", stream);
	conf_print_quoted(stream, "", installation->original);
	fputs("\n[animation]\nfile = ", stream);
	conf_print_quoted(stream, "", installation->copy);
	fputc('\n', stream);
	return true;
}

static bool fail_at(const char *path, struct error *error)
{
	return error_set(error, "%s: %s%s", path, error->text,
			 geteuid() == 0 ? "" : " (run it as root)");
}

static bool make_folder(const char *path, struct error *error)
{
	if (mkdir(path, 0755) == 0 || errno == EEXIST)
		return true;
	error_format(error, "%s", strerror(errno));
	return fail_at(path, error);
}

static void remove_earlier_copies(const char *kept)
{
	DIR *folder = opendir(COPY_FOLDER);
	if (!folder)
		return;

	for (const struct dirent *entry; (entry = readdir(folder));) {
		if (entry->d_type != DT_DIR && strcmp(entry->d_name, kept) != 0)
			unlinkat(dirfd(folder), entry->d_name, 0);
	}
	closedir(folder);
}

/* In an order that leaves a whole splash, the old or the new, wherever it fails. */
static bool save(const struct installation *installation, const struct bytes *gif,
		 struct error *error)
{
	if (!make_folder(FLIPBOOK_CONFDIR, error) || !make_folder(COPY_FOLDER, error) ||
	    !make_folder(DROP_IN_FOLDER, error))
		return false;
	if (!save_bytes(installation->copy, gif->data, gif->size, error))
		return fail_at(installation->copy, error);
	if (!save_with(DROP_IN, write_drop_in, installation, error))
		return fail_at(DROP_IN, error);
	remove_earlier_copies(path_name(installation->copy));
	return true;
}

static bool install(const struct installation *installation, struct error *error)
{
	struct bytes gif = { 0 };
	bool is_whole = file_read(installation->original, FGIF_MAX_FILE_SIZE, &gif, error) &&
			check_gif(&gif, error);

	if (!is_whole)
		error_format(error, "%s: %s; the splash stays as it was", installation->original,
			     error->text);

	bool installed = is_whole && save(installation, &gif, error);
	free(gif.data);
	return installed;
}

/* Its exit status, or -1 with errno. What it prints goes to stderr, clear of --json. */
static int run_tool(char *const *argv)
{
	posix_spawn_file_actions_t actions;
	pid_t pid;
	int status;
	int failure = posix_spawn_file_actions_init(&actions);

	if (!failure) {
		failure = posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
		if (!failure)
			failure = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ);
		posix_spawn_file_actions_destroy(&actions);
	}
	errno = failure;
	if (failure || waitpid(pid, &status, 0) < 0)
		return -1;
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* For every kernel, since one system may carry several for different boards. */
static bool rebuild_initramfs(bool *rebuilt, struct error *error)
{
	static char *const tools[][5] = {
		{ "update-initramfs", "-u", "-k", "all" },
		{ "dracut", "--force", "--regenerate-all" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(tools); i++) {
		int status = run_tool(tools[i]);

		if (status < 0 && errno == ENOENT)
			continue;
		*rebuilt = status == 0;
		return *rebuilt || error_set(error,
					     "the splash is set, but not yet in the initramfs: "
					     "%s failed%s%s",
					     tools[i][0], status < 0 ? ": " : "",
					     status < 0 ? strerror(errno) : "");
	}
	*rebuilt = false;
	return true;
}

static bool kernel_was_given(const char *wanted)
{
	FILE *stream = fopen("/proc/cmdline", "re");
	char word[256];
	bool found = false;

	while (stream && !found && fscanf(stream, "%255s", word) == 1)
		found = strcmp(word, wanted) == 0;
	if (stream)
		fclose(stream);
	return found;
}

/* What still keeps the splash from showing, or NULL. */
static const char *find_obstacle(void)
{
	bool has_plymouth =
		access("/usr/sbin/plymouthd", X_OK) == 0 || access("/sbin/plymouthd", X_OK) == 0;

	if (has_plymouth && !kernel_was_given("plymouth.enable=0"))
		return "Plymouth is installed and enabled, so flipbook stands down. Remove it, or "
		       "add `plymouth.enable=0` beside `splash` on the kernel command line.";
	if (kernel_was_given("nosplash"))
		return "To see it, change `nosplash` to `splash` on the kernel command line.";
	if (!kernel_was_given("splash") && !kernel_was_given("splash=silent"))
		return "To see it, add `splash` to the kernel command line.";
	return NULL;
}

static bool report(const char *copy, bool rebuilt, bool json)
{
	const char *obstacle = find_obstacle();

	if (json) {
		cJSON *object = cJSON_CreateObject();

		cJSON_AddTrueToObject(object, "ok");
		json_add_text(object, "file", copy);
		cJSON_AddBoolToObject(object, "initramfs", rebuilt);
		json_add_text(object, "warning", obstacle);
		bool printed = print_json(object);
		cJSON_Delete(object);
		return printed;
	}

	fputs("The boot splash is now ", stdout);
	text_print(stdout, copy, strlen(copy));
	putchar('\n');
	if (!rebuilt)
		puts("No initramfs was rebuilt: neither update-initramfs nor dracut is on the "
		     "PATH.");
	if (obstacle)
		puts(obstacle);
	return true;
}

static enum exit_status install_splash(const struct cli_options *options, int argc, char **argv)
{
	bool is_literal = argc > 1 && strcmp(argv[1], "--") == 0;

	if (argc != 2 + is_literal || (!is_literal && argv[1][0] == '-')) {
		complain("usage: flipbook install-splash FILE");
		return STATUS_WRONG_CALL;
	}

	struct installation installation = { .original = argv[argc - 1] };
	struct error error;
	bool rebuilt;

	snprintf(installation.copy, sizeof(installation.copy), COPY_FOLDER "/%s",
		 path_name(installation.original));
	if (!install(&installation, &error) || !rebuild_initramfs(&rebuilt, &error)) {
		complain("%s", error.text);
		return STATUS_FAILED;
	}
	return report(installation.copy, rebuilt, options->json) ? STATUS_DONE : STATUS_FAILED;
}

const struct subcommand splash_subcommands[] = {
	{
		.name = "install-splash",
		.arguments = "FILE",
		.summary = "Make a GIF the boot splash",
		.details = "Checks the file, copies it to " COPY_FOLDER ", names it in\n" DROP_IN
			   " and rebuilds the initramfs.",
		.run = install_splash,
	},
	{ 0 },
};
