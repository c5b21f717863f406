/* What differs between two configs, by the table of keys. */
#include "daemon/config/sections.h"

#include <string.h>

static unsigned diff_sections(const struct config *a, struct section in_a, const struct config *b,
			      struct section in_b, enum section_kind keys)
{
	unsigned effects = 0;

	for (const struct key *key = NULL; (key = key_next(keys, key));) {
		if (!value_equals(key->type, key_field(key, a, in_a), key_field(key, b, in_b)))
			effects |= key->effect;
	}
	return effects;
}

/* The section that holds an output's keys: its own, or [display]. */
static struct section output_section(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->output_count; i++) {
		if (strcmp(config->outputs[i].name, name) == 0)
			return (struct section){ SECTION_OUTPUT, i };
	}
	return (struct section){ SECTION_DISPLAY, 0 };
}

unsigned config_diff_output(const struct config *a, const struct config *b, const char *name)
{
	const struct section overlay = { SECTION_OVERLAY, 0 };

	return diff_sections(a, output_section(a, name), b, output_section(b, name),
			     SECTION_OUTPUT) |
	       diff_sections(a, overlay, b, overlay, SECTION_OVERLAY);
}

/* Playlists are compared in their order, since that decides between them. */
static unsigned diff_playlists(const struct config *a, const struct config *b)
{
	unsigned effects = a->playlist_count == b->playlist_count ? 0 : EFFECT_CONTENT;

	for (size_t i = 0; !effects && i < a->playlist_count; i++) {
		const struct section section = { SECTION_PLAYLIST, i };

		if (strcmp(a->playlists[i].name, b->playlists[i].name) != 0)
			return EFFECT_CONTENT;
		effects = diff_sections(a, section, b, section, SECTION_PLAYLIST);
	}
	return effects;
}

unsigned config_diff(const struct config *a, const struct config *b)
{
	unsigned effects = diff_playlists(a, b);

	for (enum section_kind kind = 0; kind < SECTION_KINDS; kind++) {
		const struct section section = { kind, 0 };

		if (!section_kind_is_named(kind))
			effects |= diff_sections(a, section, b, section, kind);
	}
	for (size_t i = 0; i < a->output_count; i++)
		effects |= config_diff_output(a, b, a->outputs[i].name);
	for (size_t i = 0; i < b->output_count; i++)
		effects |= config_diff_output(a, b, b->outputs[i].name);
	return effects;
}
