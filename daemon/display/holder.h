/*
 * The process that stays behind while a picture outlasts the daemon. It keeps cards open until the
 * picture has been replaced, since the last close of a card brings the console back, even after
 * CLOSEFB. And it owns the VT for as long as that is in graphics mode: when the kernel finds a VT's
 * owner dead at a switch, it leaves every console frozen.
 */
#ifndef FLIPBOOK_DISPLAY_HOLDER_H
#define FLIPBOOK_DISPLAY_HOLDER_H

#include "daemon/display/node-list.h"

/* After node_list_leave(). `has_vt` says that we have claimed one. */
bool holder_is_needed(const struct list *nodes, bool has_vt);

/*
 * `tty` is the VT, or -1. On return the holder has taken over our claim to it, and has closed the
 * descriptors that it does not need. False with errno on failure.
 */
bool holder_start(struct list *nodes, int tty);

#endif
