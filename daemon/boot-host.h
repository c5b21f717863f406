/* What boot/ asks of the daemon, done by the players. */
#ifndef FLIPBOOK_BOOT_HOST_H
#define FLIPBOOK_BOOT_HOST_H

#include "daemon/boot/boot.h"

/* Its data is the struct players. */
extern const struct boot_host players_as_boot_host;

#endif
