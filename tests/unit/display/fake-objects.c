#include "tests/unit/display/fake-objects.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/macros.h"
#include "tests/unit/display/fake-card.h"

static const char *const property_names[] = {
	"",       "CRTC_ID", "EDID",      "link-status", "non-desktop", "panel orientation",
	"ACTIVE", "MODE_ID", "GAMMA_LUT", "type",        "FB_ID",       "FB_DAMAGE_CLIPS",
};

static const struct drm_mode_property_enum orientations[] = {
	{ 0, "Normal" },
	{ 1, "Upside Down" },
	{ 2, "Left Side Up" },
	{ 3, "Right Side Up" },
};

/* As the kernel does: copies the array if there is room for it, and gives its length. */
static void give(uint64_t address, uint32_t *room, const void *items, size_t count, size_t size)
{
	if (count && *room >= count)
		memcpy(user_pointer(address), items, count * size);
	*room = (uint32_t)count;
}

static int get_resources(struct drm_mode_card_res *request)
{
	uint32_t connectors[FAKE_CONNECTORS], crtcs[FAKE_CRTCS];
	size_t count = 0;

	for (uint32_t i = 0; i < FAKE_CONNECTORS; i++) {
		if (fake.connectors[i].type)
			connectors[count++] = CONNECTOR_BASE + i;
	}
	for (uint32_t i = 0; i < FAKE_CRTCS; i++)
		crtcs[i] = CRTC_BASE + i;
	give(request->connector_id_ptr, &request->count_connectors, connectors, count, 4);
	give(request->crtc_id_ptr, &request->count_crtcs, crtcs, FAKE_CRTCS, 4);
	return 0;
}

static int get_connector(struct drm_mode_get_connector *request)
{
	int index = INDEX_OF(request->connector_id);
	const struct fake_connector *connector = &fake.connectors[index];
	uint32_t encoder = ENCODER_BASE + (uint32_t)index;

	if (request->count_modes == 0) {
		fake.probes++;
		while (fake.probe_blocks)
			usleep(1000);
	}
	if (!connector->type)
		return ENOENT;
	request->connector_type = connector->type;
	request->connector_type_id = (uint32_t)index + 1;
	request->connection = connector->status;
	request->encoder_id = connector->crtc ? encoder : 0;
	give(request->encoders_ptr, &request->count_encoders, &encoder, 1, 4);
	give(request->modes_ptr, &request->count_modes, connector->modes, connector->mode_count,
	     sizeof(drmModeModeInfo));
	return 0;
}

static int get_encoder(struct drm_mode_get_encoder *request)
{
	const struct fake_connector *connector = &fake.connectors[INDEX_OF(request->encoder_id)];

	request->possible_crtcs = connector->possible_crtcs;
	request->crtc_id =
		connector->crtc ? CRTC_BASE + (uint32_t)(connector->crtc - fake.crtcs) : 0;
	return 0;
}

static int get_crtc(struct drm_mode_crtc *request)
{
	const struct fake_crtc *crtc = &fake.crtcs[INDEX_OF(request->crtc_id)];

	request->fb_id = crtc->fb_id;
	request->mode_valid = crtc->active;
	memcpy(&request->mode, &crtc->mode, sizeof(request->mode));
	return 0;
}

static int get_planes(struct drm_mode_get_plane_res *request)
{
	uint32_t planes[2 * FAKE_CRTCS];

	for (uint32_t i = 0; i < FAKE_CRTCS; i++) {
		planes[i] = CURSOR_BASE + i;
		planes[FAKE_CRTCS + i] = PLANE_BASE + i;
	}
	give(request->plane_id_ptr, &request->count_planes, planes, ARRAY_SIZE(planes), 4);
	return 0;
}

static int get_plane(struct drm_mode_get_plane *request)
{
	int index = INDEX_OF(request->plane_id);
	const struct fake_crtc *crtc = &fake.crtcs[index];
	bool in_use = KIND_OF(request->plane_id) == CURSOR_BASE ? crtc->has_cursor : crtc->fb_id;

	request->possible_crtcs = 1U << index;
	request->crtc_id = in_use ? CRTC_BASE + (uint32_t)index : 0;
	give(request->format_type_ptr, &request->count_format_types, fake.formats,
	     ARRAY_SIZE(fake.formats), 4);
	return 0;
}

static uint64_t orientation_value(const char *name)
{
	size_t i = 0;

	while (strcmp(orientations[i].name, name) != 0)
		i++;
	return orientations[i].value;
}

static int give_properties(struct drm_mode_obj_get_properties *request, const uint32_t *ids,
			   const uint64_t *values, size_t count)
{
	uint32_t room = request->count_props;

	give(request->props_ptr, &room, ids, count, sizeof(*ids));
	give(request->prop_values_ptr, &request->count_props, values, count, sizeof(*values));
	return 0;
}

static int get_properties(struct drm_mode_obj_get_properties *request)
{
	static const uint32_t of_connector[] = { PROPERTY_CRTC_ID, PROPERTY_EDID,
						 PROPERTY_LINK_STATUS, PROPERTY_NON_DESKTOP,
						 PROPERTY_ORIENTATION };
	static const uint32_t of_crtc[] = { PROPERTY_ACTIVE, PROPERTY_MODE_ID, PROPERTY_GAMMA_LUT };
	static const uint32_t of_plane[] = { PROPERTY_TYPE, PROPERTY_FB_ID, PROPERTY_CRTC_ID,
					     PROPERTY_DAMAGE };
	const struct fake_connector *connector = &fake.connectors[INDEX_OF(request->obj_id)];
	uint64_t values[ARRAY_SIZE(of_connector)] = { 0 };

	switch (KIND_OF(request->obj_id)) {
	case CONNECTOR_BASE:
		values[1] = connector->has_edid;
		values[2] = connector->link_bad;
		values[3] = connector->non_desktop;
		values[4] = orientation_value(connector->orientation);
		return give_properties(request, of_connector, values, ARRAY_SIZE(of_connector));
	case CRTC_BASE:
		return give_properties(request, of_crtc, values, ARRAY_SIZE(of_crtc));
	default:
		values[0] = KIND_OF(request->obj_id) == PLANE_BASE ? DRM_PLANE_TYPE_PRIMARY
								   : DRM_PLANE_TYPE_CURSOR;
		return give_properties(request, of_plane, values, ARRAY_SIZE(of_plane));
	}
}

static int get_property(struct drm_mode_get_property *request)
{
	snprintf(request->name, sizeof(request->name), "%s", property_names[request->prop_id]);
	if (request->prop_id == PROPERTY_ORIENTATION) {
		request->flags = DRM_MODE_PROP_ENUM;
		give(request->enum_blob_ptr, &request->count_enum_blobs, orientations,
		     ARRAY_SIZE(orientations), sizeof(orientations[0]));
	}
	return 0;
}

int fake_answer_query(unsigned long request, void *argument)
{
	switch (request) {
	case DRM_IOCTL_MODE_GETRESOURCES:
		return get_resources(argument);
	case DRM_IOCTL_MODE_GETCONNECTOR:
		return get_connector(argument);
	case DRM_IOCTL_MODE_GETENCODER:
		return get_encoder(argument);
	case DRM_IOCTL_MODE_GETCRTC:
		return get_crtc(argument);
	case DRM_IOCTL_MODE_GETPLANERESOURCES:
		return get_planes(argument);
	case DRM_IOCTL_MODE_GETPLANE:
		return get_plane(argument);
	case DRM_IOCTL_MODE_OBJ_GETPROPERTIES:
		return get_properties(argument);
	case DRM_IOCTL_MODE_GETPROPERTY:
		return get_property(argument);
	default:
		return EINVAL;
	}
}
