#include "daemon/display/kms/refusals.h"

#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/display/describe.h"
#include "daemon/display/kms/mode.h"

static const char *const request_names[] = {
	[REFUSED_BUFFER] = "buffer",
	[REFUSED_TEST] = "test",
	[REFUSED_MODESET] = "modeset",
	[REFUSED_FLIP] = "flip",
	[REFUSED_LEGACY_MODESET] = "legacy modeset",
	[REFUSED_LEGACY_FLIP] = "legacy flip",
	[REFUSED_DISABLE] = "disable",
};

static bool is_same(const struct refusal *a, const struct refusal *b)
{
	return a->request == b->request && strcmp(a->connector, b->connector) == 0 &&
	       a->crtc_id == b->crtc_id && a->plane_id == b->plane_id &&
	       memcmp(&a->mode, &b->mode, sizeof(a->mode)) == 0 && a->format == b->format &&
	       a->failure == b->failure;
}

static void remove_at(struct refusals *refusals, size_t index)
{
	struct refusal *item = &refusals->items[index];

	memmove(item, item + 1, (--refusals->count - index) * sizeof(*item));
}

void refusals_add(struct refusals *refusals, enum refused_request request, const char *connector,
		  const struct route *route, const struct kms_format *format, int failure)
{
	struct refusal refusal = { .request = request,
				   .crtc_id = route->crtc.id,
				   .plane_id = route->plane.id,
				   .mode = mode_summary(&route->mode),
				   .format = format,
				   .failure = failure,
				   .count = 1,
				   .time = clock_now() };

	snprintf(refusal.connector, sizeof(refusal.connector), "%s", connector);
	for (size_t i = 0; i < refusals->count; i++) {
		if (is_same(&refusals->items[i], &refusal)) {
			refusal.count += refusals->items[i].count;
			remove_at(refusals, i);
			break;
		}
	}
	if (refusals->count == MAX_REFUSALS)
		remove_at(refusals, 0);
	refusals->items[refusals->count++] = refusal;
}

static void describe_refusal(cJSON *object, const struct refusal *refusal)
{
	int64_t seconds_ago = (clock_now() - refusal->time) / SECOND;

	json_add_text(object, "request", request_names[refusal->request]);
	json_add_text(object, "connector", refusal->connector);
	json_add(object, "crtc", cJSON_CreateNumber(refusal->crtc_id));
	json_add(object, "plane",
		 refusal->plane_id ? cJSON_CreateNumber(refusal->plane_id) : cJSON_CreateNull());
	json_add_text(object, "mode", refusal->mode.width ? mode_name(refusal->mode).text : NULL);
	json_add_text(object, "format", refusal->format ? refusal->format->name : NULL);
	json_add(object, "errno", cJSON_CreateNumber(refusal->failure));
	json_add_text(object, "error", strerror(refusal->failure));
	json_add(object, "count", cJSON_CreateNumber(refusal->count));
	json_add(object, "seconds_ago", cJSON_CreateNumber((double)seconds_ago));
}

cJSON *refusals_describe(const struct refusals *refusals)
{
	cJSON *array = cJSON_CreateArray();

	for (size_t i = 0; i < refusals->count; i++)
		describe_refusal(json_append(array, cJSON_CreateObject()), &refusals->items[i]);
	return array;
}
