/* A config while its sources are applied to it, and the faults that are found in them. */
#ifndef FLIPBOOK_CONFIG_BUILDER_H
#define FLIPBOOK_CONFIG_BUILDER_H

#include "daemon/config/sections.h"

struct builder {
	struct config *config;
	struct string_list *faults;
	bool out_of_memory; /* a fault could not be recorded, or a line skipped safely */

	/* What is being read. */
	const char *source;
	int line; /* 0 for a source without lines */
	const char *folder;

	/* Where [display], and then each output, last had `playlist` set. */
	char *playlist_places[1 + MAX_NAMED_OUTPUTS];
};

void builder_fault(struct builder *builder, const char *cause);

/* Sets a key, or reports why not and skips it. */
void builder_set(struct builder *builder, struct section section, const struct key *key,
		 struct span value);

/* Applies the safe value of `key`, which may be NULL, after a line for it was skipped. */
void builder_pass_over(struct builder *builder, struct section section, const struct key *key);

/* Runs the checks that span keys, and returns the config. NULL without memory. */
struct config *builder_finish(struct builder *builder);

/* ini-file.c: applies the conf file at builder->source. */
void builder_read_file(struct builder *builder);

/* assignment.c: applies SECTION.KEY=VALUE. Faults start with `origin` and the assignment. */
void builder_assign(struct builder *builder, const char *origin, const char *assignment);

#endif
