#include "daemon/playlist/overrides.h"

void overrides_copy(struct overrides *copy, const struct overrides *original)
{
	*copy = *original;
	for (size_t i = 0; i < OVERRIDE_COUNT; i++)
		playlist_ref(copy->slots[i].playlist);
}

void overrides_finish(struct overrides *overrides)
{
	for (size_t i = 0; i < OVERRIDE_COUNT; i++)
		playlist_unref(overrides->slots[i].playlist);
}

bool overrides_accept(const struct overrides *overrides, enum reason reason, uint64_t serial)
{
	return serial >= overrides->slots[reason].serial;
}

static void write_slot(struct overrides *overrides, enum reason reason, struct override value)
{
	if (!overrides_accept(overrides, reason, value.serial))
		return;
	playlist_ref(value.playlist);
	playlist_unref(overrides->slots[reason].playlist);
	overrides->slots[reason] = value;
}

void overrides_clear(struct overrides *overrides, enum reason reason, uint64_t serial)
{
	write_slot(overrides, reason, (struct override){ .serial = serial });
}

void overrides_set(struct overrides *overrides, enum reason reason, struct playlist *playlist,
		   uint64_t serial)
{
	for (enum reason higher = REASON_INTRO; higher < reason; higher++)
		overrides_clear(overrides, higher, serial);
	write_slot(overrides, reason, (struct override){ true, playlist, serial });
}

void overrides_revert(struct overrides *overrides, uint64_t serial)
{
	for (enum reason reason = REASON_INTRO; reason <= REASON_PLAY; reason++)
		overrides_clear(overrides, reason, serial);
}

void overrides_expire(struct overrides *overrides, enum reason reason)
{
	overrides_clear(overrides, reason, overrides->slots[reason].serial);
}
