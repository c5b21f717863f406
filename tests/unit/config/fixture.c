#include "tests/unit/config/fixture.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct string_list faults;

static char *folder;
static struct config *loaded;
static char *last_text;

int fixture_setup(void **state)
{
	char name[] = "/tmp/flipbook-test-XXXXXX";

	if (!mkdtemp(name) || chdir(name) < 0)
		return -1;
	folder = getcwd(NULL, 0);
	return folder ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	return remove(path);
}

int fixture_teardown(void **state)
{
	int result = nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);

	config_destroy(loaded);
	string_list_finish(&faults);
	free(last_text);
	free(folder);
	loaded = NULL;
	last_text = NULL;
	return result;
}

void write_bytes(const char *path, const void *data, size_t size)
{
	FILE *file = fopen(path, "w");

	assert_non_null(file);
	assert_int_equal(fwrite(data, 1, size, file), size);
	assert_int_equal(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
	write_bytes(path, text, strlen(text));
}

const struct config *load_sources(struct config_sources sources)
{
	config_destroy(loaded);
	string_list_finish(&faults);
	sources.default_animation = DEFAULT_ANIMATION;
	loaded = config_load(&sources, &faults);
	assert_non_null(loaded);
	return loaded;
}

const struct config *load_bytes(const void *data, size_t size)
{
	write_bytes("a.conf", data, size);
	return load_sources((struct config_sources){ .path = "a.conf" });
}

const struct config *load(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	assert_true(vasprintf(&text, format, arguments) >= 0);
	va_end(arguments);
	load_bytes(text, strlen(text));
	free(text);
	return loaded;
}

static char *print_to_text(const struct config *config)
{
	char *text;
	size_t size;
	FILE *stream = open_memstream(&text, &size);

	assert_non_null(stream);
	config_print(config, stream);
	assert_int_equal(fclose(stream), 0);
	return text;
}

static const char *keep_shortened(char *text)
{
	for (char *at; (at = strstr(text, folder));) {
		const char *rest = at + strlen(folder);

		*at = '~';
		memmove(at + 1, rest, strlen(rest) + 1);
	}
	free(last_text);
	return last_text = text;
}

const char *printed(const struct config *config)
{
	return keep_shortened(print_to_text(config));
}

const char *shortened(const char *path)
{
	return keep_shortened(strdup(path));
}

void assert_contains(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("no \"%s\" in: %s", part, text);
}

void assert_no_faults(void)
{
	if (faults.count > 0)
		fail_msg("%s", faults.items[0]);
}

void assert_one_fault(const char *place, const char *part)
{
	if (faults.count != 1)
		fail_msg("%zu faults, not one with \"%s\"", faults.count, part);
	assert_memory_equal(faults.items[0], place, strlen(place));
	assert_contains(faults.items[0], part);
}

void assert_round_trip(const struct config *config)
{
	char *before = print_to_text(config);
	char *after = print_to_text(load("%s", before));

	assert_no_faults();
	assert_string_equal(before, after);
	free(before);
	free(after);
}
