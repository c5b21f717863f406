#ifndef FLIPBOOK_COMMON_MACROS_H
#define FLIPBOOK_COMMON_MACROS_H

#include <sys/param.h> /* MIN, MAX */

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* A macro's value as a string, so that a message cannot disagree with its limit. */
#define STRING(macro) STRING_OF_TOKENS(macro)
#define STRING_OF_TOKENS(tokens) #tokens

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

#endif
