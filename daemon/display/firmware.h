/*
 * The firmware's framebuffer, and the native driver that replaces it.
 *
 * That driver removes the framebuffer and at once requests the same memory. efifb, vesafb, simplefb
 * and offb release it only at their last close, so the probe fails if anybody has them open or
 * mapped at that moment, and the kernel does not try again.
 */
#ifndef FLIPBOOK_DISPLAY_FIRMWARE_H
#define FLIPBOOK_DISPLAY_FIRMWARE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#include "daemon/base/job.h"

/* `id` is a framebuffer's name, as in sysfs. */
bool firmware_owns(const char *id);

/* Whether to keep off the framebuffer `number` for longer, having waited since `start`. */
bool firmware_awaits_driver(dev_t number, int64_t start);

/* Has the kernel probe the PCI display device that decodes `address`, if it has no driver. */
void firmware_probe_again(struct jobs *jobs, uint64_t address);

/* The same, but it blocks: an exit would interrupt a job. */
void firmware_probe_again_now(uint64_t address);

#endif
