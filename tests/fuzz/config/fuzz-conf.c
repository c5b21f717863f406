/*
 * Any bytes as a conf file, and their first line as an assignment. What is printed must load to
 * the same, and an assignment that anyone may make must change no path.
 */
#undef NDEBUG
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/file.h"
#include "daemon/config/sections.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct config *load(const void *data, size_t size, struct string_list *faults)
{
	int fd = memfd_create("conf", 0);
	bool written = file_write_all(fd, data, size);
	char path[32];

	assert(written);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);

	struct config_sources sources = { .path = path, .default_animation = "/default.gif" };
	struct config *config = config_load(&sources, faults);
	assert(config);
	close(fd);
	return config;
}

static void print_privileged(const struct config *config, FILE *stream)
{
	for (struct section at = { 0 }; config_next_section(config, &at); at.index++) {
		for (const struct key *key = NULL; (key = key_next(at.kind, key));) {
			if (key->type->privileged || at.kind == SECTION_CONTROL)
				value_print(key->type, key->name, key_field(key, config, at),
					    stream);
		}
	}
}

static char *to_text(void (*print)(const struct config *, FILE *), const struct config *config)
{
	char *text;
	size_t size;
	FILE *stream = open_memstream(&text, &size);

	print(config, stream);
	fclose(stream);
	return text;
}

static void assert_same(void (*print)(const struct config *, FILE *), const struct config *a,
			const struct config *b)
{
	char *a_text = to_text(print, a), *b_text = to_text(print, b);

	assert(strcmp(a_text, b_text) == 0);
	free(a_text);
	free(b_text);
}

static void check_round_trip(const struct config *config, bool had_faults)
{
	struct string_list faults = { 0 };
	char *text = to_text(config_print, config);
	struct config *again = load(text, strlen(text), &faults);

	for (size_t i = 0; i < faults.count; i++)
		assert(had_faults && strstr(faults.items[i], "there is no [playlist"));
	assert_same(config_print, config, again);
	config_destroy(again);
	string_list_finish(&faults);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct string_list faults = { 0 };
	struct config *config = load(data, size, &faults);
	char *assignment = strndup((const char *)data, size);
	struct error error;

	check_round_trip(config, faults.count > 0);

	*strchrnul(assignment, '\n') = '\0';
	struct config *changed = config_with(config, &assignment, 1, &error);
	if (changed) {
		check_round_trip(changed, faults.count > 0);
		if (!config_is_privileged(assignment))
			assert_same(print_privileged, config, changed);
	}
	config_destroy(changed);
	config_destroy(config);
	string_list_finish(&faults);
	free(assignment);
	return 0;
}
