/* Small things that the whole library uses. It includes nothing from the rest of the project. */
#ifndef FLIPBOOK_CODEC_UTIL_H
#define FLIPBOOK_CODEC_UTIL_H

#include <flipbook/gif.h>
#include <sys/param.h> /* MIN, MAX */

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#define OPAQUE UINT32_C(0xff000000)
#define NO_INDEX (-1)

static inline uint16_t load_le16(const uint8_t *bytes)
{
	return (uint16_t)(bytes[0] | bytes[1] << 8);
}

/* Takes work out of a budget, which stops at 0. */
static inline void budget_spend(size_t *budget, size_t work)
{
	*budget -= MIN(*budget, work);
}

#endif
