/* The pieces of display_describe(), so that every back end gives the same shape. */
#ifndef FLIPBOOK_DISPLAY_DESCRIBE_H
#define FLIPBOOK_DISPLAY_DESCRIBE_H

#include "daemon/display/output.h"

#define REASON_DISABLED "`enabled = no` in the conf"

struct device_description {
	const char *path, *backend, *driver, *reason;
	bool used;
	cJSON *refused, *details; /* for --verbose, or NULL; describe_device() owns them */
};

struct connector_description {
	const char *name, *status;
	const struct output *output; /* NULL if it has none */
	const char *reason;          /* why it has none */
	const char *fallback;        /* why it is not in the best mode and format, or NULL */
	int refresh_mhz;             /* of the output; 0 if unknown */
};

struct mode_name {
	char text[40];
};

/* As the conf spells it: 1920x1080@60. */
struct mode_name mode_name(struct mode mode);

/* Adds the versions of flipbook, the kernel and libdrm. */
void describe_versions(cJSON *reply);

/* Returns the device's array of connectors. */
cJSON *describe_device(cJSON *devices, const struct device_description *device);

/* Returns the connector's array of modes. */
cJSON *describe_connector(cJSON *connectors, const struct connector_description *connector);

/* Adds the mode unless the array has one of that name. */
void describe_mode(cJSON *modes, struct mode mode);

/* A screen that is always there, in one mode. Its output is unannounced if the conf disables it. */
void describe_fixed_screen(cJSON *connectors, const char *name, struct mode mode,
			   const struct output *output);

#endif
