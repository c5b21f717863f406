#ifndef FLIPBOOK_BOOT_SWITCH_ROOT_H
#define FLIPBOOK_BOOT_SWITCH_ROOT_H

#include "common/error.h"

/*
 * Moves the process into the root that init is about to switch to: the initramfs will be emptied,
 * and /dev, /run and /sys will move out of it. Open descriptors, sockets and watches carry on.
 */
bool switch_root_follow(const char *path, struct error *error);

#endif
