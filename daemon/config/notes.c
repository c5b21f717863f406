#include "daemon/config/notes.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "common/hash.h"
#include "daemon/config/array.h"

#define MAX_WARNINGS 100

struct origin {
	uint64_t hash; /* of the subject and its name */
	size_t file;   /* in notes->files */
	int line;
};

static bool append_origin(struct notes *notes, struct origin origin)
{
	struct origin *origins = array_grow(notes->origins, notes->origin_count, sizeof(*origins));

	if (!origins)
		return false;
	origins[notes->origin_count++] = origin;
	notes->origins = origins;
	return true;
}

struct notes *notes_copy(const struct notes *notes)
{
	struct notes *copy = calloc(1, sizeof(*copy));

	if (!copy || !notes)
		return copy;

	bool ok = string_list_add_all(&copy->faults, &notes->faults) &&
		  string_list_add_all(&copy->warnings, &notes->warnings) &&
		  string_list_add_all(&copy->files, &notes->files);
	for (size_t i = 0; ok && i < notes->origin_count; i++)
		ok = append_origin(copy, notes->origins[i]);
	if (ok)
		return copy;
	notes_destroy(copy);
	return NULL;
}

void notes_destroy(struct notes *notes)
{
	if (!notes)
		return;
	string_list_finish(&notes->faults);
	string_list_finish(&notes->warnings);
	string_list_finish(&notes->files);
	free(notes->origins);
	free(notes);
}

bool notes_add_origin(struct notes *notes, enum subject subject, const char *name, const char *file,
		      int line)
{
	struct string_list *files = &notes->files;
	bool is_known = files->count && strcmp(files->items[files->count - 1], file) == 0;

	return (is_known || string_list_take(files, strdup(file))) &&
	       append_origin(notes,
			     (struct origin){ hash_text(subject, name), files->count - 1, line });
}

int notes_find_line(const struct notes *notes, enum subject subject, const char *name,
		    const char *file)
{
	uint64_t hash = hash_text(subject, name);

	for (size_t i = 0; i < notes->origin_count; i++) {
		const struct origin *origin = &notes->origins[i];

		if (origin->hash == hash && strcmp(notes->files.items[origin->file], file) == 0)
			return origin->line;
	}
	return 0;
}

void warnings_add(struct string_list *warnings, const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	int length = warnings->count < MAX_WARNINGS ? vasprintf(&text, format, arguments) : -1;
	va_end(arguments);
	if (length < 0)
		return;

	size_t i = 0;
	while (i < warnings->count && strcmp(warnings->items[i], text) != 0)
		i++;
	if (i == warnings->count)
		string_list_take(warnings, text);
	else
		free(text);
}

/* A section's first heading defines it, but a later line can replace a path. */
static const struct origin *find_origin(const struct notes *notes, enum subject subject,
					const char *name)
{
	uint64_t hash = hash_text(subject, name);
	const struct origin *found = NULL;

	for (size_t i = 0; i < notes->origin_count; i++) {
		if (notes->origins[i].hash == hash && (!found || subject == SUBJECT_PATH))
			found = &notes->origins[i];
	}
	return found;
}

void warnings_add_about(struct string_list *warnings, const struct config *config,
			enum subject subject, const char *name, const char *text)
{
	const struct notes *notes = config->notes;
	const struct origin *origin =
		warnings->count < MAX_WARNINGS ? find_origin(notes, subject, name) : NULL;

	if (origin)
		warnings_add(warnings, "%s:%d: %s", notes->files.items[origin->file], origin->line,
			     text);
	else
		warnings_add(warnings, "%s", text);
}
