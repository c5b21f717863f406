#include "tests/unit/display/fake-objects.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/macros.h"

static const char *const property_names[] = {
	[PROPERTY_CRTC_ID] = "CRTC_ID",
	[PROPERTY_EDID] = "EDID",
	[PROPERTY_LINK_STATUS] = "link-status",
	[PROPERTY_NON_DESKTOP] = "non-desktop",
	[PROPERTY_ORIENTATION] = "panel orientation",
	[PROPERTY_ACTIVE] = "ACTIVE",
	[PROPERTY_MODE_ID] = "MODE_ID",
	[PROPERTY_GAMMA_LUT] = "GAMMA_LUT",
	[PROPERTY_TYPE] = "type",
	[PROPERTY_FB_ID] = "FB_ID",
	[PROPERTY_DAMAGE] = "FB_DAMAGE_CLIPS",
	[PROPERTY_HDR_METADATA] = "HDR_OUTPUT_METADATA",
	[PROPERTY_COLORSPACE] = "Colorspace",
	[PROPERTY_VRR_ENABLED] = "VRR_ENABLED",
	[PROPERTY_ALPHA] = "alpha",
	[PROPERTY_ROTATION] = "rotation",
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

/* The CRTC that a primary plane is on, or NULL. */
static const struct fake_crtc *crtc_of_primary(int plane)
{
	for (int i = 0; i < FAKE_CRTCS; i++) {
		if (fake.crtcs[i].fb_id && fake_primary_of(i) == plane)
			return &fake.crtcs[i];
	}
	return NULL;
}

/* As in the kernel, the framebuffer is that of the CRTC's own primary plane, wherever that is. */
static int get_crtc(struct drm_mode_crtc *request)
{
	const struct fake_crtc *crtc = &fake.crtcs[INDEX_OF(request->crtc_id)];
	const struct fake_crtc *user = crtc_of_primary(INDEX_OF(request->crtc_id));

	request->fb_id = user ? user->fb_id : 0;
	request->gamma_size = FAKE_GAMMA_SIZE;
	request->mode_valid = crtc->active;
	memcpy(&request->mode, &crtc->mode, sizeof(request->mode));
	return 0;
}

static int get_planes(struct drm_mode_get_plane_res *request)
{
	uint32_t planes[3 * FAKE_CRTCS];
	size_t count = 0;

	for (uint32_t i = 0; i < FAKE_CRTCS; i++) {
		if (!fake.hides_cursors)
			planes[count++] = CURSOR_BASE + i;
		planes[count++] = PLANE_BASE + i;
		planes[count++] = OVERLAY_BASE + i;
	}
	give(request->plane_id_ptr, &request->count_planes, planes, count, 4);
	return 0;
}

static int get_plane(struct drm_mode_get_plane *request)
{
	int index = INDEX_OF(request->plane_id);
	uint32_t kind = KIND_OF(request->plane_id);
	const struct fake_crtc *crtc = &fake.crtcs[index];

	if (kind == PLANE_BASE)
		crtc = crtc_of_primary(index);
	else if (!(kind == CURSOR_BASE ? crtc->has_cursor : crtc->has_overlay))
		crtc = NULL;
	request->possible_crtcs =
		kind == PLANE_BASE && fake.shares_primaries ? (1U << FAKE_CRTCS) - 1 : 1U << index;
	request->crtc_id = crtc ? CRTC_BASE + (uint32_t)(crtc - fake.crtcs) : 0;
	request->fb_id = crtc && kind == PLANE_BASE ? crtc->fb_id : 0;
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

static int get_connector_properties(struct drm_mode_obj_get_properties *request)
{
	static const uint32_t ids[] = { PROPERTY_CRTC_ID,     PROPERTY_EDID,
					PROPERTY_LINK_STATUS, PROPERTY_NON_DESKTOP,
					PROPERTY_ORIENTATION, PROPERTY_HDR_METADATA,
					PROPERTY_COLORSPACE };
	const struct fake_connector *connector = &fake.connectors[INDEX_OF(request->obj_id)];
	const uint64_t values[] = { 0,
				    connector->has_edid,
				    connector->link_bad,
				    connector->non_desktop,
				    orientation_value(connector->orientation),
				    connector->has_hdr,
				    connector->colorspace };

	return give_properties(request, ids, values, ARRAY_SIZE(ids));
}

static int get_crtc_properties(struct drm_mode_obj_get_properties *request)
{
	static const uint32_t ids[] = { PROPERTY_ACTIVE, PROPERTY_MODE_ID, PROPERTY_VRR_ENABLED,
					PROPERTY_GAMMA_LUT };
	const struct fake_crtc *crtc = &fake.crtcs[INDEX_OF(request->obj_id)];
	const uint64_t values[] = { crtc->active, 0, crtc->has_vrr, crtc->has_gamma };

	return give_properties(request, ids, values, ARRAY_SIZE(ids) - fake.lacks_gamma_lut);
}

static int get_plane_properties(struct drm_mode_obj_get_properties *request)
{
	static const uint32_t ids[] = { PROPERTY_TYPE,   PROPERTY_FB_ID, PROPERTY_CRTC_ID,
					PROPERTY_DAMAGE, PROPERTY_ALPHA, PROPERTY_ROTATION };
	const struct fake_plane *plane = &fake.planes[INDEX_OF(request->obj_id)];
	uint32_t kind = KIND_OF(request->obj_id);
	uint64_t type = kind == PLANE_BASE    ? DRM_PLANE_TYPE_PRIMARY
			: kind == CURSOR_BASE ? DRM_PLANE_TYPE_CURSOR
					      : DRM_PLANE_TYPE_OVERLAY;
	const uint64_t values[] = { type, 0, 0, 0, plane->alpha, plane->rotation };

	return give_properties(request, ids, values, ARRAY_SIZE(ids));
}

static int get_properties(struct drm_mode_obj_get_properties *request)
{
	switch (KIND_OF(request->obj_id)) {
	case CONNECTOR_BASE:
		return get_connector_properties(request);
	case CRTC_BASE:
		return get_crtc_properties(request);
	default:
		return get_plane_properties(request);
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
