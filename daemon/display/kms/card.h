/* A DRM card, as the files of this folder share it. */
#ifndef FLIPBOOK_DISPLAY_KMS_CARD_H
#define FLIPBOOK_DISPLAY_KMS_CARD_H

#include "daemon/display/kms/commit.h"
#include "daemon/display/kms/refusals.h"
#include "daemon/display/node.h"

struct head;

enum look {
	LOOK_NONE,
	LOOK_CACHED, /* at what the kernel knows */
	LOOK_PROBE,  /* asking the monitors */
};

struct card {
	struct node node;
	const struct commit_ops *ops;
	struct event *readable;
	struct event *timer; /* for the next update that nothing else would bring */
	bool master;
	bool dormant; /* it has no monitor, and stays closed until a uevent */
	int failure;  /* the errno given to card_lose(), until the next update */
	uint32_t last_serial;

	struct layout *layout; /* NULL until the first look */
	struct job *job;
	enum look needed;
	bool layout_is_fresh; /* the heads have yet to see it */
	bool layout_is_ours;  /* it was read since we last became master */
	bool retaken;         /* others may have changed the routing since the heads last looked */
	struct head *heads;
	bool searching; /* a head has more choices to try */

	struct refusals refusals;
	cJSON *last_details; /* from inspect_card(), as it became dormant */
};

/* For an errno that means the card is gone or no longer ours. Acted on from the loop. */
void card_lose(struct card *card, int failure);

/* Turns off the CRTC that drives the named connector, and says so if it cannot. */
void card_disable_crtc(struct card *card, const char *connector, const struct crtc *crtc);

#endif
