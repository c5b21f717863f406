#include "daemon/config/sections.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/array.h"
#include "daemon/config/notes.h"
#include "daemon/config/suggest.h"

static size_t section_count(const struct config *config, enum section_kind kind)
{
	if (kind == SECTION_OUTPUT)
		return config->output_count;
	return kind == SECTION_PLAYLIST ? config->playlist_count : 1;
}

bool config_next_section(const struct config *config, struct section *section)
{
	while (section->kind < SECTION_KINDS &&
	       section->index >= section_count(config, section->kind))
		*section = (struct section){ section->kind + 1, 0 };
	return section->kind < SECTION_KINDS;
}

const char *config_section_name(const struct config *config, struct section section)
{
	if (section.kind == SECTION_OUTPUT)
		return config->outputs[section.index].name;
	return section.kind == SECTION_PLAYLIST ? config->playlists[section.index].name : NULL;
}

static bool find_section(const struct config *config, enum section_kind kind, struct span name,
			 struct section *section)
{
	size_t count = section_count(config, kind);

	for (*section = (struct section){ kind, 0 }; section->index < count; section->index++) {
		const char *own_name = config_section_name(config, *section);

		if (!own_name || span_equals(name, own_name))
			return true;
	}
	return false;
}

const struct output_config *config_output(const struct config *config, const char *name)
{
	struct section section;

	if (!find_section(config, SECTION_OUTPUT, span_of(name), &section))
		return &config->display;
	return &config->outputs[section.index].config;
}

const struct playlist_config *config_playlist(const struct config *config, const char *name)
{
	struct section section;

	if (!find_section(config, SECTION_PLAYLIST, span_of(name), &section))
		return NULL;
	return &config->playlists[section.index];
}

void config_refuse_playlist(const struct config *config, const char *name, struct error *error)
{
	struct suggestion suggestion = { .spelling.word = name };

	for (size_t i = 0; i < config->playlist_count; i++)
		suggestion_consider(&suggestion, config->playlists[i].name);
	error_format(error, "there is no [playlist %s]: %s", name,
		     suggestion_advice(&suggestion).text);
}

bool config_media_path(const struct config *config, size_t index, const char **path)
{
	const struct section animation = { SECTION_ANIMATION, 0 };

	for (const struct key *key = NULL; (key = key_next(SECTION_ANIMATION, key));) {
		if (key->type->is_path && index-- == 0) {
			*path = *(char **)key_field(key, config, animation);
			return true;
		}
	}
	return false;
}

static bool add_output(struct config *config, char *name)
{
	struct named_output *outputs =
		array_grow(config->outputs, config->output_count, sizeof(*outputs));

	if (!outputs)
		return false;
	outputs[config->output_count++] = (struct named_output){ .name = name };
	config->outputs = outputs;
	return true;
}

static bool add_playlist(struct config *config, char *name)
{
	struct playlist_config *playlists =
		array_grow(config->playlists, config->playlist_count, sizeof(*playlists));

	if (!playlists)
		return false;
	playlists[config->playlist_count++] = (struct playlist_config){ .name = name };
	config->playlists = playlists;
	return true;
}

static bool add_section(struct config *config, enum section_kind kind, struct span name)
{
	char *copy = span_copy(name);

	if (copy && (kind == SECTION_OUTPUT ? add_output : add_playlist)(config, copy))
		return true;
	free(copy);
	return false;
}

/* No default holds memory or needs any, so this cannot fail. */
static void set_defaults(struct config *config, struct section section)
{
	struct error unused;

	for (const struct key *key = NULL; (key = key_next(section.kind, key));) {
		struct value value = { .type = key->type,
				       .text = key->initial,
				       .folded = key->initial };

		if (key->initial)
			key->type->parse(&value, key_field(key, config, section), &unused);
	}
}

bool config_open_section(struct config *config, enum section_kind kind, struct span name,
			 struct section *section, struct error *error)
{
	size_t limit = kind == SECTION_OUTPUT ? MAX_NAMED_OUTPUTS : MAX_LIST_LENGTH;

	if (find_section(config, kind, name, section))
		return true;
	if (section->index == limit)
		return error_set(error, "the limit is %zu [%s] sections", limit,
				 section_names[kind]);
	if (!add_section(config, kind, name))
		return error_no_memory(error);
	set_defaults(config, *section);
	return true;
}

struct config *config_create(const char *folder, const char *default_animation,
			     const struct notes *notes)
{
	struct config *config = calloc(1, sizeof(*config));
	if (!config)
		return NULL;

	config->notes = notes_copy(notes);
	if (!config->notes || !value_copy(&type_path, &config->folder, &folder) ||
	    !value_copy(&type_path, &config->default_animation, &default_animation)) {
		config_destroy(config);
		return NULL;
	}
	for (enum section_kind kind = 0; kind < SECTION_KINDS; kind++) {
		if (!section_kind_is_named(kind))
			set_defaults(config, (struct section){ kind, 0 });
	}
	return config;
}

static bool copy_section(struct config *to, const struct config *from, struct section section)
{
	const char *name = config_section_name(from, section);

	if (name && !add_section(to, section.kind, span_of(name)))
		return false;
	if (section.kind == SECTION_OUTPUT)
		to->outputs[section.index].own_keys = from->outputs[section.index].own_keys;
	for (const struct key *key = NULL; (key = key_next(section.kind, key));) {
		if (!value_copy(key->type, key_field(key, to, section),
				key_field(key, from, section)))
			return false;
	}
	return true;
}

struct config *config_copy(const struct config *config)
{
	struct config *copy =
		config_create(config->folder, config->default_animation, config->notes);

	for (struct section section = { 0 }; copy && config_next_section(config, &section);
	     section.index++) {
		if (!copy_section(copy, config, section)) {
			config_destroy(copy);
			return NULL;
		}
	}
	return copy;
}

static bool inherit_from_display(struct config *config, size_t output)
{
	const struct section display = { SECTION_DISPLAY, 0 }, own = { SECTION_OUTPUT, output };

	for (const struct key *key = NULL; (key = key_next(SECTION_OUTPUT, key));) {
		if (config->outputs[output].own_keys & key_bit(key))
			continue;
		if (!value_copy(key->type, key_field(key, config, own),
				key_field(key, config, display)))
			return false;
	}
	return true;
}

bool config_complete(struct config *config)
{
	for (size_t i = 0; i < config->output_count; i++) {
		if (!inherit_from_display(config, i))
			return false;
	}
	return config->animation.file ||
	       value_copy(&type_path, &config->animation.file, &config->default_animation);
}

void config_destroy(struct config *config)
{
	if (!config)
		return;
	for (struct section section = { 0 }; config_next_section(config, &section);
	     section.index++) {
		for (const struct key *key = NULL; (key = key_next(section.kind, key));)
			value_clear(key->type, key_field(key, config, section));
		free((char *)config_section_name(config, section));
	}
	free(config->outputs);
	free(config->playlists);
	notes_destroy(config->notes);
	free(config->folder);
	free(config->default_animation);
	free(config);
}
