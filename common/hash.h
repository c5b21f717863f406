#ifndef FLIPBOOK_COMMON_HASH_H
#define FLIPBOOK_COMMON_HASH_H

#include <stdint.h>

/* FNV-1a with a final mix. It is the same on every machine: a video wall shuffles by it. */
static inline uint64_t hash_text(uint64_t seed, const char *text)
{
	uint64_t hash = UINT64_C(0xcbf29ce484222325) ^ seed * UINT64_C(0x9e3779b97f4a7c15);

	for (; *text; text++)
		hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
	hash = (hash ^ hash >> 32) * UINT64_C(0xd6e8feb86659fd93);
	return hash ^ hash >> 32;
}

#endif
