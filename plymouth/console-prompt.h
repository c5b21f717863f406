/* A password prompt on the text console, for when the splash has died. */
#ifndef FLIPBOOK_PLYMOUTH_CONSOLE_PROMPT_H
#define FLIPBOOK_PLYMOUTH_CONSOLE_PROMPT_H

#include <stdbool.h>
#include <stddef.h>

/* Waits for a line, and gives it without its newline. False on Ctrl-D, or with no console. */
bool console_prompt_ask(const char *prompt, char *answer, size_t size);

#endif
