/* A device node that may have screens behind it: a DRM card or a framebuffer. */
#ifndef FLIPBOOK_DISPLAY_NODE_H
#define FLIPBOOK_DISPLAY_NODE_H

#include <fcntl.h>
#include <sys/types.h>

#include "daemon/base/list.h"
#include "daemon/display/backend.h"
#include "daemon/display/vt.h"

#define NODE_OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

enum node_state {
	NODE_NEW,      /* nothing is known of it yet */
	NODE_IDLE,     /* has no screen for us */
	NODE_IN_USE,   /* has a screen */
	NODE_WAITING,  /* busy, or short of something: tried every second */
	NODE_DEFERRED, /* left alone while a better driver may load */
	NODE_FAILED,   /* tried for a while after each hotplug event */
};

struct device_description;
struct node;

struct node_type {
	const char *backend;
	size_t size; /* of the struct that begins with the node; it starts zeroed */
	/* Makes the outputs match the hardware and the wishes. May be called at any time. */
	void (*update)(struct node *node);
	/* Leaves the screens to others. The picture and the outputs stay. */
	void (*pause)(struct node *node);
	/* Resets every output. */
	void (*repaint)(struct node *node);
	/* Pauses for good. True if a picture stays that the console must not draw over. */
	bool (*leave)(struct node *node, bool keep);
	/* With `needs_holder`, how many screens still show our picture. Allocates nothing. */
	size_t (*count_shown)(const struct node *node);
	/* Removes the outputs and closes the device. */
	void (*close)(struct node *node);
	void (*describe)(const struct node *node, cJSON *connectors);
	/* Fills in what `outputs --verbose` adds. Never opens the device. */
	void (*inspect)(const struct node *node, struct device_description *device);
};

extern const struct node_type card_type, fbdev_type;

struct node {
	struct list link;
	const struct node_type *type;
	struct display *display;
	struct vt *vt;
	struct event *changed; /* activated to have `update` called from the loop */
	char *path;
	dev_t number; /* 0 until it is known */
	int fd;

	/* Set for `update`, which clears the first two. */
	bool due;             /* try to take the device; without this, a failure would spin */
	bool hotplugged;      /* probe its monitors again */
	bool kms_has_screens; /* some card does, or may turn out to */

	/* Set by `update`. */
	enum node_state state;
	bool probing;
	bool unsettled; /* another probe soon may find more */
	bool busy;      /* NODE_WAITING for another program */
	bool refused;   /* NODE_IDLE, since the driver has refused every way to light a screen */
	bool unproven;  /* NODE_IN_USE, but no commit has succeeded yet */
	bool was_used;  /* it has been NODE_IN_USE */
	char driver[32];
	char reason[320];
	bool just_added; /* by an event, which comes before the node is ready to be opened */
	uint64_t firmware_address; /* of its memory, if it is the firmware's and we have used it */

	/* For the holder. */
	bool picture_stays; /* what `leave` returned */
	bool needs_holder;  /* set by `leave`: the picture lasts only while `fd` is open */
	int attribute_fd;   /* a file of the device in sysfs, or -1 */
};

/* The caller fills in `display`, `vt` and `changed`. */
struct node *node_create(enum device_kind kind, const char *path, dev_t number);
void node_destroy(struct node *node);

/* A reason for NODE_WAITING or NODE_FAILED is logged, unless it is the one from last time. */
void node_set_state(struct node *node, enum node_state state, const char *format, ...)
	PRINTF_LIKE(3);

/* Sets the state that fits `failure`, an errno, from trying to do `action`. */
void node_fail(struct node *node, const char *action, int failure);

/* Sets NODE_WAITING, naming the other programs that have the device open. */
void node_set_busy(struct node *node);

/* Whether the same hardware also has a node of this subsystem, "drm" or "graphics". */
bool node_has_sibling(const struct node *node, const char *subsystem);

/* Opens a file of the device in sysfs, to read. -1 on failure. */
int node_open_attribute(const struct node *node, const char *name);

/* Returns a new descriptor, or -1 with the state set. */
int node_open(struct node *node);

#endif
