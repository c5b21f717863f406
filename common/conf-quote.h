/* For both programs that write a conf. */
#ifndef FLIPBOOK_COMMON_CONF_QUOTE_H
#define FLIPBOOK_COMMON_CONF_QUOTE_H

#include <stdio.h>

/* Prints `prefix` and `text` as one quoted value, which the conf reads back as the same bytes. */
void conf_print_quoted(FILE *stream, const char *prefix, const char *text);

#endif
