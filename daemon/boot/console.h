/* A prompt as text on the system console, for when no screen can show it. */
#ifndef FLIPBOOK_BOOT_CONSOLE_H
#define FLIPBOOK_BOOT_CONSOLE_H

#include <event2/event.h>
#include <stdbool.h>

#include "daemon/boot/line.h"

struct console;

struct console_listener {
	/* The bytes are wiped afterwards. Both calls may close the console. */
	void (*typed)(void *data, const char *bytes, size_t count);
	void (*hung_up)(void *data);
};

/* Prints the prompt, and reads keys with no echo. NULL with errno on failure. */
struct console *console_open(struct event_base *base, const char *prompt,
			     const struct console_listener *listener, void *data);

/* Ends the line, and leaves the terminal as it was. Accepts NULL. */
void console_close(struct console *console);

/* Brings the echo up to date after one edit. A secret shows as stars. */
void console_echo(struct console *console, const struct line *line, bool secret);

/* Prints a line, if the console can be had. */
void console_say(const char *text);

/* Whether the console is somewhere else than on the screen, such as on a serial port. */
bool console_is_remote(void);

#endif
