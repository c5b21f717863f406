/* The table of sections and keys, which drives parsing, defaults, copying, printing and errors. */
#ifndef FLIPBOOK_CONFIG_KEYS_H
#define FLIPBOOK_CONFIG_KEYS_H

#include "daemon/config/value.h"

/* In the order that they are printed in. */
enum section_kind {
	SECTION_ANIMATION,
	SECTION_DISPLAY,
	SECTION_OUTPUT,
	SECTION_OVERLAY,
	SECTION_PLAYLIST,
	SECTION_POWER,
	SECTION_CONTROL,
	SECTION_KINDS
};

struct key {
	enum section_kind section; /* SECTION_OUTPUT: in [display] too */
	const char *name;
	const struct value_type *type;
	size_t offset;       /* in the struct output_config, playlist_config, or else config */
	const char *initial; /* NULL: empty */
	enum config_effect effect;
};

/* One section of a config. */
struct section {
	enum section_kind kind;
	size_t index; /* among the outputs or the playlists */
};

extern const char *const section_names[SECTION_KINDS];

bool section_kind_is_named(enum section_kind kind);

/* Reads "display", "output HDMI-A-1" or "output.HDMI-A-1". */
bool section_parse(struct span text, enum section_kind *kind, struct span *name,
		   struct error *error);

/* The key of a kind of section that follows `key`, or its first after NULL. */
const struct key *key_next(enum section_kind kind, const struct key *key);

const struct key *key_find(enum section_kind kind, struct span name, struct error *error);

/* The key that a misspelt name most likely means, or NULL. */
const struct key *key_guess(enum section_kind kind, struct span name);

/* For named_output.own_keys. */
uint64_t key_bit(const struct key *key);

/* Where the value is. Like strchr(), it leaves constness to the caller. */
void *key_field(const struct key *key, const struct config *config, struct section section);

#endif
