#include "daemon/config/sections.h"

static void print_section(const struct config *config, struct section section, FILE *stream)
{
	const char *name = config_section_name(config, section);
	uint64_t printed = section.kind == SECTION_OUTPUT ? config->outputs[section.index].own_keys
							  : UINT64_MAX;

	fprintf(stream, "[%s%s%s]\n", section_names[section.kind], name ? " " : "",
		name ? name : "");
	for (const struct key *key = NULL; (key = key_next(section.kind, key));) {
		if (printed & key_bit(key))
			value_print(key->type, key->name, key_field(key, config, section), stream);
	}
}

void config_print(const struct config *config, FILE *stream)
{
	for (struct section section = { 0 }; config_next_section(config, &section);
	     section.index++) {
		if (section.kind != SECTION_ANIMATION)
			fputc('\n', stream);
		print_section(config, section, stream);
	}
}

void config_print_keys(FILE *stream)
{
	for (enum section_kind kind = 0; kind < SECTION_KINDS; kind++) {
		for (const struct key *key = NULL; (key = key_next(kind, key));)
			fprintf(stream, "  %s.%s%s=\n", section_names[kind],
				section_kind_is_named(kind) ? "NAME." : "", key->name);
	}
}

void config_print_duration(int64_t duration, FILE *stream)
{
	value_print_duration(duration, stream);
}
