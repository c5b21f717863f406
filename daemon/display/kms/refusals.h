/* The last requests that a card's driver refused, for `flipbook outputs --verbose`. */
#ifndef FLIPBOOK_DISPLAY_KMS_REFUSALS_H
#define FLIPBOOK_DISPLAY_KMS_REFUSALS_H

#include "common/device.h"
#include "common/json.h"
#include "daemon/display/kms/buffer.h"
#include "daemon/display/kms/commit.h"

#define MAX_REFUSALS 32

enum refused_request {
	REFUSED_BUFFER,
	REFUSED_TEST,
	REFUSED_MODESET,
	REFUSED_FLIP,
	REFUSED_LEGACY_MODESET,
	REFUSED_LEGACY_FLIP,
	REFUSED_DISABLE,
};

struct refusal {
	enum refused_request request;
	char connector[CONNECTOR_NAME_SIZE];
	uint32_t crtc_id, plane_id;
	struct mode mode;
	const struct kms_format *format;
	int failure;
	unsigned count;
	int64_t time; /* of the last of them */
};

/* The oldest comes first. */
struct refusals {
	struct refusal items[MAX_REFUSALS];
	size_t count;
};

/* One that is listed already is counted, and moves to the end. `format` may be NULL. */
void refusals_add(struct refusals *refusals, enum refused_request request, const char *connector,
		  const struct route *route, const struct kms_format *format, int failure);

cJSON *refusals_describe(const struct refusals *refusals);

#endif
