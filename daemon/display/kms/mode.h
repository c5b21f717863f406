/* Which of a connector's modes to use. */
#ifndef FLIPBOOK_DISPLAY_KMS_MODE_H
#define FLIPBOOK_DISPLAY_KMS_MODE_H

#include "common/device.h"
#include "daemon/display/kms/layout.h"

struct mode mode_summary(const drmModeModeInfo *mode);

int mode_area(const drmModeModeInfo *mode);

/* Compares the timings, not the name or the type. */
bool mode_equal(const drmModeModeInfo *a, const drmModeModeInfo *b);

bool mode_satisfies(const drmModeModeInfo *mode, struct mode wish);

/*
 * The mode that best satisfies the wish or, if none does, the preferred one. `lit`, which may be
 * NULL, wins wherever it would do as well, since a new mode blanks the monitor for a while.
 * The connector must have a mode.
 */
const drmModeModeInfo *mode_choose(const struct connector *connector, struct mode wish,
				   const drmModeModeInfo *lit);

/* The best mode that asks less of the hardware than `refused`, or NULL. */
const drmModeModeInfo *mode_below(const struct connector *connector,
				  const drmModeModeInfo *refused);

/* Warns that the wish cannot be met, and lists what can. */
void mode_report_missing(const struct connector *connector, struct mode wish,
			 const drmModeModeInfo *instead);

#endif
