/* What a framebuffer's two screeninfo structs say about its pixels and its memory. */
#ifndef FLIPBOOK_DISPLAY_FBDEV_FORMAT_H
#define FLIPBOOK_DISPLAY_FBDEV_FORMAT_H

#include <linux/fb.h>

#include "common/surface.h"

/* False unless the pixels are packed colour of 16, 24 or 32 bits. */
bool fbdev_format_read(const struct fb_fix_screeninfo *fixed,
		       const struct fb_var_screeninfo *variable, struct pixel_format *format);

/* Whether the visible area lies inside the memory. */
bool fbdev_format_fits(const struct fb_fix_screeninfo *fixed,
		       const struct fb_var_screeninfo *variable);

/* Whether that many screens, one below the other, can each be panned to. */
bool fbdev_format_can_pan(const struct fb_fix_screeninfo *fixed,
			  const struct fb_var_screeninfo *variable, uint32_t screens);

/* How long after a pan returns the old screen may still be scanned out, in nanoseconds. */
int64_t fbdev_format_pan_delay(const struct fb_fix_screeninfo *fixed,
			       const struct fb_var_screeninfo *variable);

/* Asks the driver for a depth that we can draw. False if it has none. */
bool fbdev_format_deepen(int fd, const struct fb_var_screeninfo *variable);

/* Direct colour looks each channel up in a table, which the console fills with its own colours. */
void fbdev_format_load_ramp(int fd, const struct fb_fix_screeninfo *fixed,
			    const struct fb_var_screeninfo *variable);

#endif
