/* SECTION.KEY=VALUE, as flags, the kernel command line and `set` give it. */
#include <stddef.h>
#include <string.h>

#include "daemon/config/builder.h"

/* How many sections, periods and playlist names `set` may bring a config to. */
#define MAX_SET_ENTRIES 4096

struct assignment {
	enum section_kind kind;
	struct span name;
	const struct key *key;
	struct span value;
};

static bool assignment_parse(const char *text, struct assignment *assignment, struct error *error)
{
	const char *equals = strchr(text, '=');
	const char *dot = equals ? memrchr(text, '.', (size_t)(equals - text)) : NULL;

	if (!dot)
		return error_set(error, "expected SECTION.KEY=VALUE, such as display.scale=fill");
	if (!section_parse((struct span){ text, dot }, &assignment->kind, &assignment->name, error))
		return false;
	assignment->key = key_find(assignment->kind, (struct span){ dot + 1, equals }, error);
	assignment->value = span_trim(span_of(equals + 1));
	return assignment->key != NULL;
}

bool config_is_privileged(const char *text)
{
	struct assignment assignment;
	struct error error;

	/* An assignment that cannot be parsed names no key; config_with() reports the error. */
	return assignment_parse(text, &assignment, &error) &&
	       (assignment.kind == SECTION_CONTROL || assignment.key->type->privileged);
}

bool config_assigns_file(const char *text)
{
	struct assignment assignment;
	struct error error;

	return assignment_parse(text, &assignment, &error) &&
	       assignment.kind == SECTION_ANIMATION &&
	       assignment.key->offset == offsetof(struct config, animation.file);
}

bool config_assigns_playlists(const char *text)
{
	struct assignment assignment;
	struct error error;

	return assignment_parse(text, &assignment, &error) &&
	       assignment.key->type == &type_playlists;
}

bool config_assigns_path(const char *text)
{
	struct assignment assignment;
	struct error error;

	return assignment_parse(text, &assignment, &error) && assignment.key->type->is_path;
}

void builder_assign(struct builder *builder, const char *origin, const char *text)
{
	struct assignment assignment;
	struct section section;
	struct error source, error;

	error_format(&source, "%s%s", origin, span_show(span_of(text)).text);
	builder->source = source.text;
	builder->line = 0;
	if (assignment_parse(text, &assignment, &error) &&
	    config_open_section(builder->config, assignment.kind, assignment.name, &section,
				&error))
		builder_set(builder, section, assignment.key, assignment.value);
	else
		builder_fault(builder, error.text);
	builder->source = NULL;
}

/* Counts everything that a member of the control group can make grow. */
static size_t count_entries(const struct config *config)
{
	size_t count = config->power_on.count + config->power_except.count +
		       config->display.playlists.count;

	for (size_t i = 0; i < config->output_count; i++)
		count += 1 + config->outputs[i].config.playlists.count;
	for (size_t i = 0; i < config->playlist_count; i++)
		count += 1 + config->playlists[i].when.count + config->playlists[i].except.count;
	return count;
}

static bool check_result(const struct config *before, const struct config *after,
			 const struct string_list *faults, struct error *error)
{
	if (faults->count > 0)
		return error_set(error, "%s", faults->items[0]);
	if (!after)
		return error_no_memory(error);
	if (count_entries(after) > MAX(count_entries(before), MAX_SET_ENTRIES))
		return error_set(error,
				 "past the limit of %d sections, periods and playlist names; "
				 "`flipbook reload` drops those that were set",
				 MAX_SET_ENTRIES);
	return true;
}

struct config *config_with(const struct config *config, char *const *assignments, size_t count,
			   struct error *error)
{
	struct string_list faults = { 0 };
	struct builder builder = {
		.config = config_copy(config),
		.faults = &faults,
		.folder = config->folder,
	};
	struct config *result = NULL;

	if (builder.config) {
		for (size_t i = 0; i < count && faults.count == 0; i++)
			builder_assign(&builder, "", assignments[i]);
		result = builder_finish(&builder);
	}
	if (!check_result(config, result, &faults, error)) {
		config_destroy(result);
		result = NULL;
	}
	string_list_finish(&faults);
	return result;
}
