/* What the kernel says of a framebuffer, for `flipbook outputs --verbose`. */
#ifndef FLIPBOOK_DISPLAY_FBDEV_INSPECT_H
#define FLIPBOOK_DISPLAY_FBDEV_INSPECT_H

#include "daemon/display/node.h"

void fbdev_inspect(const struct node *node, struct device_description *device);

#endif
