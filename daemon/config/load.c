/* The sources of a config, from the lowest priority to the highest. */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/config/array.h"
#include "daemon/config/builder.h"

#define KERNEL_PREFIX "flipbook."

static void report_errno(struct builder *builder, const char *path)
{
	builder->source = path;
	builder->line = 0;
	builder_fault(builder, strerror(errno));
}

static void read_file(struct builder *builder, const char *path, const char *folder)
{
	builder->source = path;
	builder->folder = folder;
	builder_read_file(builder);
}

/* The absolute path of the folder that holds `path`, or NULL. Links stay as they are. */
static char *folder_of(const char *path, const char *working_folder)
{
	struct error unused;
	char *whole = value_resolve_path(span_of(path), working_folder, &unused);

	if (!whole)
		return NULL;

	char *slash = strrchr(whole, '/');
	slash[slash == whole] = '\0';
	return whole;
}

static int is_drop_in(const struct dirent *entry)
{
	const char *extension = strrchr(entry->d_name, '.');

	return entry->d_name[0] != '.' && extension && strcmp(extension, ".conf") == 0;
}

/* By bytes, so that the order is the same in every locale. */
static int compare_names(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static void read_drop_in(struct builder *builder, const char *folder, const char *name,
			 const char *working_folder)
{
	char *path;

	if (asprintf(&path, "%s/%s", folder, name) < 0) {
		builder->out_of_memory = true;
		return;
	}

	char *own_folder = folder_of(path, working_folder);
	read_file(builder, path, own_folder);
	free(own_folder);
	free(path);
}

static void read_drop_ins(struct builder *builder, const char *path, const char *working_folder)
{
	struct dirent **entries = NULL;
	char *folder;

	if (asprintf(&folder, "%s.d", path) < 0) {
		builder->out_of_memory = true;
		return;
	}

	int count = scandir(folder, &entries, is_drop_in, compare_names);
	if (count < 0 && errno != ENOENT)
		report_errno(builder, folder);
	for (int i = 0; i < count; i++) {
		read_drop_in(builder, folder, entries[i]->d_name, working_folder);
		free(entries[i]);
	}
	free(entries);
	free(folder);
}

/* Takes the next word, in place. As in the kernel, double quotes only keep spaces in it. */
static const char *take_kernel_word(char **cursor)
{
	char *word = *cursor, *out = word;
	bool quoted = false;

	while (**cursor) {
		char byte = *(*cursor)++;

		if (byte == '"')
			quoted = !quoted;
		else if (quoted || !isspace((unsigned char)byte))
			*out++ = byte;
		else
			break;
	}
	*out = '\0';
	return word;
}

/* Files in /proc have no size for file_read() to go by, and early in a boot they may be absent. */
static void read_kernel_cmdline(struct builder *builder, const char *path)
{
	FILE *file = fopen(path, "re");
	char *line = NULL;
	size_t capacity = 0;

	if (!file) {
		if (errno != ENOENT)
			report_errno(builder, path);
		return;
	}
	builder->folder = builder->config->folder;
	if (getdelim(&line, &capacity, '\0', file) >= 0) {
		for (char *cursor = line; *cursor;) {
			const char *word = take_kernel_word(&cursor);

			if (span_starts_with(span_of(word), KERNEL_PREFIX))
				builder_assign(builder, "kernel command line: " KERNEL_PREFIX,
					       word + strlen(KERNEL_PREFIX));
		}
	} else if (!feof(file)) {
		report_errno(builder, path);
	}
	free(line);
	fclose(file);
}

static bool is_absent(const char *path)
{
	struct stat status;

	return lstat(path, &status) < 0 && errno == ENOENT;
}

static void read_sources(struct builder *builder, const struct config_sources *sources,
			 const char *working_folder)
{
	if (!sources->path_is_optional || !is_absent(sources->path))
		read_file(builder, sources->path, builder->config->folder);
	read_drop_ins(builder, sources->path, working_folder);
	if (sources->kernel_cmdline)
		read_kernel_cmdline(builder, sources->kernel_cmdline);
	builder->folder = working_folder;
	for (size_t i = 0; i < sources->assignment_count; i++)
		builder_assign(builder, "command line: ", sources->assignments[i]);
}

struct config *config_load(const struct config_sources *sources, struct string_list *faults)
{
	/* Either may be NULL, which matters only to a relative path and is reported there. */
	char *working_folder = getcwd(NULL, 0);
	char *folder = folder_of(sources->path, working_folder);
	struct builder builder = {
		.config = config_create(folder, sources->default_animation, NULL),
		.faults = faults,
	};
	struct config *config = NULL;

	if (builder.config) {
		read_sources(&builder, sources, working_folder);
		config = builder_finish(&builder);
	}
	if (config && !string_list_add_all(&config->notes->faults, faults)) {
		config_destroy(config);
		config = NULL;
	}
	free(folder);
	free(working_folder);
	return config;
}
