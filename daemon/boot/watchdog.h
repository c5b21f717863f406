/*
 * Kills the process if its loop stops running. A hung splash would hold the boot's prompts for
 * good, while a dead one is noticed by whoever waits for it, and the console takes over.
 *
 * The kernel sends the signal, so this needs no service manager and carries on across switch-root.
 */
#ifndef FLIPBOOK_BOOT_WATCHDOG_H
#define FLIPBOOK_BOOT_WATCHDOG_H

#include <event2/event.h>

struct watchdog;

/* NULL with errno on failure. */
struct watchdog *watchdog_create(struct event_base *base);

/* Accepts NULL. */
void watchdog_destroy(struct watchdog *watchdog);

#endif
