#include "daemon/config/builder.h"

#include <stdlib.h>

#include "daemon/config/array.h"
#include "daemon/config/suggest.h"

/* Limits the report for a file that is not a conf, which has a fault on every line. */
#define MAX_FAULTS 100

static char *current_place(const struct builder *builder)
{
	char *place;
	int length = builder->line ? asprintf(&place, "%s:%d", builder->source, builder->line)
				   : asprintf(&place, "%s", builder->source);

	return length < 0 ? NULL : place;
}

static void add_fault(struct builder *builder, const char *place, const char *cause)
{
	char *fault;

	if (builder->faults->count > MAX_FAULTS)
		return;
	if (builder->faults->count == MAX_FAULTS)
		cause = "there are more faults from here on";
	if (!place || asprintf(&fault, "%s: %s", place, cause) < 0 ||
	    !string_list_take(builder->faults, fault))
		builder->out_of_memory = true;
}

void builder_fault(struct builder *builder, const char *cause)
{
	char *place = current_place(builder);

	add_fault(builder, place, cause);
	free(place);
}

void builder_pass_over(struct builder *builder, struct section section, const struct key *key)
{
	if (key && key->type->pass_over &&
	    !key->type->pass_over(key_field(key, builder->config, section)))
		builder->out_of_memory = true;
}

static void remember_playlist_place(struct builder *builder, struct section section)
{
	char **place =
		&builder->playlist_places[section.kind == SECTION_OUTPUT ? 1 + section.index : 0];

	free(*place);
	*place = current_place(builder);
	if (!*place)
		builder->out_of_memory = true;
}

void builder_set(struct builder *builder, struct section section, const struct key *key,
		 struct span value)
{
	struct config *config = builder->config;
	struct error error;

	if (!value_parse(key->type, value, builder->folder, key_field(key, config, section),
			 &error)) {
		error_format(&error, "%s %s", key->name, error.text);
		builder_fault(builder, error.text);
		builder_pass_over(builder, section, key);
		return;
	}
	if (section.kind == SECTION_OUTPUT)
		config->outputs[section.index].own_keys |= key_bit(key);
	if (key->type == &type_playlists)
		remember_playlist_place(builder, section);
}

/* An unknown name stays in its list. Without it the list might be empty, which means all. */
static void check_playlist_names(struct builder *builder, const struct string_list *names,
				 const char *place)
{
	const struct config *config = builder->config;

	for (size_t i = 0; i < names->count; i++) {
		struct suggestion suggestion = { .spelling.word = names->items[i] };
		struct error error;

		if (config_playlist(config, names->items[i]))
			continue;
		for (size_t j = 0; j < config->playlist_count; j++)
			suggestion_consider(&suggestion, config->playlists[j].name);
		error_format(&error, "there is no [playlist %s]: %s", names->items[i],
			     suggestion_advice(&suggestion).text);
		add_fault(builder, place, error.text);
		return;
	}
}

struct config *builder_finish(struct builder *builder)
{
	struct config *config = builder->config;

	for (size_t i = 0; i <= config->output_count; i++) {
		const struct output_config *output =
			i == 0 ? &config->display : &config->outputs[i - 1].config;

		if (builder->playlist_places[i])
			check_playlist_names(builder, &output->playlists,
					     builder->playlist_places[i]);
		free(builder->playlist_places[i]);
	}
	if (!builder->out_of_memory && config_complete(config))
		return config;
	config_destroy(config);
	return NULL;
}
