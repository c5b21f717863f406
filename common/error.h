/* The cause of a failure in words, on its way to whoever can show it. */
#ifndef FLIPBOOK_COMMON_ERROR_H
#define FLIPBOOK_COMMON_ERROR_H

#include <stdbool.h>

#include "common/macros.h"

struct error {
	char text[1024];
};

/*
 * Both are false, so that a function can fail with `return error_set(...)`. They are macros to let
 * the compiler and the analyser see that.
 */
#define error_set(error, ...) (error_format(error, __VA_ARGS__), error_failed())
#define error_no_memory(error) error_set(error, "out of memory")

/* The arguments may include error->text itself, to put words around an earlier cause. */
void error_format(struct error *error, const char *format, ...) PRINTF_LIKE(2);

static inline bool error_failed(void)
{
	return false;
}

#endif
