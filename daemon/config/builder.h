/* A config while its sources are applied to it, and the faults that are found in them. */
#ifndef FLIPBOOK_CONFIG_BUILDER_H
#define FLIPBOOK_CONFIG_BUILDER_H

#include "daemon/config/notes.h"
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
void builder_warn(struct builder *builder, const char *text);

/* Remembers the line in hand as the place of a playlist, an output or a path. */
void builder_note_origin(struct builder *builder, enum subject subject, const char *name);

/* Sets a key, or reports why not and skips it. */
void builder_set(struct builder *builder, struct section section, const struct key *key,
		 struct span value);

/* Applies the safe value of `key`, which may be NULL, after a line for it was skipped. */
void builder_pass_over(struct builder *builder, struct section section, const struct key *key);

/* Runs the checks that span keys, and returns the config. NULL without memory. */
struct config *builder_finish(struct builder *builder);

static inline bool key_is_schedule(const struct key *key)
{
	return key->type == &type_when || key->type == &type_power_on || key->type == &type_except;
}

/* period-warnings.c: checks the periods from `first` on, which `value` has just added. */
void builder_check_periods(struct builder *builder, const struct key *key, const struct when *when,
			   size_t first, struct span value);

/* comment-warnings.c: checks the comment after a key's value. */
void builder_check_comment(struct builder *builder, struct section section, const struct key *key,
			   struct span comment);

/* ini-file.c: applies the conf file at builder->source. */
void builder_read_file(struct builder *builder);

/* assignment.c: applies SECTION.KEY=VALUE. Faults start with `origin` and the assignment. */
void builder_assign(struct builder *builder, const char *origin, const char *assignment);

#endif
