/* A config as a series of sections, for the code that makes one. */
#ifndef FLIPBOOK_CONFIG_SECTIONS_H
#define FLIPBOOK_CONFIG_SECTIONS_H

#include "daemon/config/keys.h"

#define MAX_NAMED_OUTPUTS 256

/* With every key at its default, and a copy of `notes`, which may be NULL. */
struct config *config_create(const char *folder, const char *default_animation,
			     const struct notes *notes);
struct config *config_copy(const struct config *config);

/* Moves `section` on until it is one that exists. False after the last. */
bool config_next_section(const struct config *config, struct section *section);

/* NULL for a kind that has no names. */
const char *config_section_name(const struct config *config, struct section section);

/* Finds a section, or adds it. */
bool config_open_section(struct config *config, enum section_kind kind, struct span name,
			 struct section *section, struct error *error);

/* Fills in what follows from other keys. False without memory. */
bool config_complete(struct config *config);

#endif
