/* Joins the boot protocols to the rest of the daemon. */
#ifndef FLIPBOOK_BOOT_HOST_H
#define FLIPBOOK_BOOT_HOST_H

#include "daemon/daemon.h"

bool boot_host_open(struct daemon *daemon, struct error *error);

#endif
