/* A systemd password agent: https://systemd.io/PASSWORD_AGENTS/ */
#ifndef FLIPBOOK_BOOT_AGENT_H
#define FLIPBOOK_BOOT_AGENT_H

#include "daemon/boot/dialog.h"

struct agent;

struct agent *agent_create(struct event_base *base, struct dialog *dialog, struct error *error);

/* Leaves the open requests to the next agent. Accepts NULL. */
void agent_destroy(struct agent *agent);

#endif
