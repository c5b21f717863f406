/* What the conf asks of the display. */
#ifndef FLIPBOOK_COMMON_DEVICE_H
#define FLIPBOOK_COMMON_DEVICE_H

#include <stddef.h>

#define VT_CHOOSE 0
#define VT_NONE (-1)

#define MAX_VIRTUAL_OUTPUTS 16

/* All zero: auto. */
struct mode {
	int width, height;
	int refresh_mhz; /* 0: any */
};

enum device_kind {
	DEVICE_AUTO,
	DEVICE_DRM,
	DEVICE_FBDEV,
	DEVICE_TERMINAL,
	DEVICE_VIRTUAL
};

struct device {
	enum device_kind kind;
	char *path; /* NULL: every device of the kind */
	struct mode virtual_outputs[MAX_VIRTUAL_OUTPUTS];
	size_t virtual_count;
};

#endif
