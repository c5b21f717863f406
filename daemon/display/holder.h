/*
 * The process that stays behind for `quit --keep`. The last close of a card brings the console
 * back, even after CLOSEFB; and a console that is left in graphics mode with nobody to answer for
 * it stays frozen after a VT switch. So the holder keeps both until the picture has been replaced.
 */
#ifndef FLIPBOOK_DISPLAY_HOLDER_H
#define FLIPBOOK_DISPLAY_HOLDER_H

#include "daemon/display/node.h"

/*
 * `tty` is the VT, or -1. On return the holder has taken over our claim to it, and has closed every
 * other descriptor but the nodes'. False with errno on failure.
 */
bool holder_start(const struct node_list *nodes, int tty);

#endif
