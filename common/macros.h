#ifndef FLIPBOOK_COMMON_MACROS_H
#define FLIPBOOK_COMMON_MACROS_H

#include <sys/param.h> /* MIN, MAX */

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

#endif
