/* Runs on a job's thread, so nothing here logs. */
#include "daemon/display/kms/layout.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"
#include "daemon/display/kms/buffer.h"

static const char *const connector_names[CONNECTOR_PROPERTIES] = {
	[CONNECTOR_CRTC_ID] = "CRTC_ID",
	[CONNECTOR_EDID] = "EDID",
	[CONNECTOR_LINK_STATUS] = "link-status",
	[CONNECTOR_NON_DESKTOP] = "non-desktop",
	[CONNECTOR_ORIENTATION] = "panel orientation",
	[CONNECTOR_HDR_METADATA] = "HDR_OUTPUT_METADATA",
	[CONNECTOR_COLORSPACE] = "Colorspace",
};

static const char *const crtc_names[CRTC_PROPERTIES] = {
	[CRTC_ACTIVE] = "ACTIVE",
	[CRTC_MODE_ID] = "MODE_ID",
	[CRTC_CTM] = "CTM",
	[CRTC_DEGAMMA_LUT] = "DEGAMMA_LUT",
	[CRTC_GAMMA_LUT] = "GAMMA_LUT",
	[CRTC_VRR_ENABLED] = "VRR_ENABLED",
};

static const char *const plane_names[PLANE_PROPERTIES] = {
	[PLANE_TYPE] = "type",       [PLANE_FB_ID] = "FB_ID",
	[PLANE_CRTC_ID] = "CRTC_ID", [PLANE_SRC_X] = "SRC_X",
	[PLANE_SRC_Y] = "SRC_Y",     [PLANE_SRC_W] = "SRC_W",
	[PLANE_SRC_H] = "SRC_H",     [PLANE_CRTC_X] = "CRTC_X",
	[PLANE_CRTC_Y] = "CRTC_Y",   [PLANE_CRTC_W] = "CRTC_W",
	[PLANE_CRTC_H] = "CRTC_H",   [PLANE_ROTATION] = "rotation",
	[PLANE_ALPHA] = "alpha",     [PLANE_DAMAGE_CLIPS] = "FB_DAMAGE_CLIPS",
};

/* Fills in the id and value of each named property that the object has. */
static bool read_properties(int fd, uint32_t object, const char *const *names, size_t count,
			    uint32_t *ids, uint64_t *values)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	bool complete = all;

	for (uint32_t i = 0; complete && i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);

		complete = property;
		for (size_t n = 0; property && n < count; n++) {
			if (strcmp(property->name, names[n]) == 0) {
				ids[n] = all->props[i];
				values[n] = all->prop_values[i];
			}
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	return complete;
}

/* The names of an enum's values are stable, and their numbers need not be. */
static int read_panel_rotation(int fd, uint32_t property_id, uint64_t value)
{
	static const char *const by_quarter_turn[] = { "Normal", "Right Side Up", "Upside Down",
						       "Left Side Up" };
	drmModePropertyRes *property = property_id ? drmModeGetProperty(fd, property_id) : NULL;
	int rotation = 0;

	for (int i = 0; property && i < property->count_enums; i++) {
		for (size_t turn = 0; turn < ARRAY_SIZE(by_quarter_turn); turn++) {
			if (property->enums[i].value == value &&
			    strcmp(property->enums[i].name, by_quarter_turn[turn]) == 0)
				rotation = (int)turn * 90;
		}
	}
	drmModeFreeProperty(property);
	return rotation;
}

static uint32_t encoder_crtc(int fd, uint32_t encoder_id)
{
	drmModeEncoder *encoder = encoder_id ? drmModeGetEncoder(fd, encoder_id) : NULL;
	uint32_t crtc_id = encoder ? encoder->crtc_id : 0;

	drmModeFreeEncoder(encoder);
	return crtc_id;
}

static bool read_possible_crtcs(int fd, const drmModeConnector *source, uint32_t *possible)
{
	for (int i = 0; i < source->count_encoders; i++) {
		drmModeEncoder *encoder = drmModeGetEncoder(fd, source->encoders[i]);

		if (!encoder)
			return false;
		*possible |= encoder->possible_crtcs;
		drmModeFreeEncoder(encoder);
	}
	return true;
}

static bool takes_a_cable(uint32_t type)
{
	return type == DRM_MODE_CONNECTOR_VGA || type == DRM_MODE_CONNECTOR_DVII ||
	       type == DRM_MODE_CONNECTOR_DVID || type == DRM_MODE_CONNECTOR_DisplayPort ||
	       type == DRM_MODE_CONNECTOR_HDMIA || type == DRM_MODE_CONNECTOR_HDMIB;
}

static bool fill_connector(int fd, const drmModeConnector *source, struct connector *connector)
{
	const char *type = drmModeGetConnectorTypeName(source->connector_type);
	uint64_t *values = connector->values;

	connector->id = source->connector_id;
	if (!read_properties(fd, connector->id, connector_names, CONNECTOR_PROPERTIES,
			     connector->properties, values) ||
	    !read_possible_crtcs(fd, source, &connector->possible_crtcs))
		return false;

	snprintf(connector->name, sizeof(connector->name), "%s-%u", type ? type : "Unknown",
		 source->connector_type_id);
	connector->status = source->connection;
	connector->writeback = source->connector_type == DRM_MODE_CONNECTOR_WRITEBACK;
	connector->non_desktop = values[CONNECTOR_NON_DESKTOP];
	connector->link_bad = values[CONNECTOR_LINK_STATUS] == DRM_MODE_LINK_STATUS_BAD;
	connector->lacks_edid = takes_a_cable(source->connector_type) && !values[CONNECTOR_EDID];
	connector->panel_rotation = read_panel_rotation(
		fd, connector->properties[CONNECTOR_ORIENTATION], values[CONNECTOR_ORIENTATION]);
	connector->crtc_id = encoder_crtc(fd, source->encoder_id);

	if (source->count_modes <= 0)
		return true;
	connector->modes = calloc((size_t)source->count_modes, sizeof(*source->modes));
	if (!connector->modes)
		return false;
	connector->mode_count = (size_t)source->count_modes;
	memcpy(connector->modes, source->modes, connector->mode_count * sizeof(*source->modes));
	return true;
}

static bool read_connectors(int fd, const drmModeRes *resources, bool probe, struct layout *layout)
{
	for (int i = 0; i < resources->count_connectors; i++) {
		uint32_t id = resources->connectors[i];
		drmModeConnector *source =
			probe ? drmModeGetConnector(fd, id) : drmModeGetConnectorCurrent(fd, id);
		struct connector connector = { 0 };
		bool filled = source && fill_connector(fd, source, &connector);

		drmModeFreeConnector(source);
		/* A DisplayPort hub's connectors can vanish at any time. */
		if (filled)
			layout->connectors[layout->connector_count++] = connector;
		else if (errno != ENOENT)
			return false;
	}
	return true;
}

static bool read_crtcs(int fd, const drmModeRes *resources, struct layout *layout)
{
	for (int i = 0; i < MIN(resources->count_crtcs, LAYOUT_MAX_CRTCS); i++) {
		drmModeCrtc *source = drmModeGetCrtc(fd, resources->crtcs[i]);
		struct crtc *crtc = &layout->crtcs[layout->crtc_count++];

		if (!source)
			return false;
		*crtc = (struct crtc){ .id = source->crtc_id,
				       .bit = 1U << i,
				       .lit = source->mode_valid,
				       .mode = source->mode,
				       .gamma_size = (uint32_t)source->gamma_size };
		drmModeFreeCrtc(source);
		if (!read_properties(fd, crtc->id, crtc_names, CRTC_PROPERTIES, crtc->properties,
				     crtc->values))
			return false;
	}
	return true;
}

static bool read_planes(int fd, const drmModePlaneRes *resources, struct layout *layout)
{
	for (uint32_t i = 0; i < resources->count_planes; i++) {
		drmModePlane *source = drmModeGetPlane(fd, resources->planes[i]);
		struct plane *plane = &layout->planes[layout->plane_count++];

		if (!source)
			return false;
		*plane = (struct plane){
			.id = source->plane_id,
			.possible_crtcs = source->possible_crtcs,
			.crtc_id = source->crtc_id,
			.formats = kms_formats_among(source->formats, source->count_formats),
		};
		drmModeFreePlane(source);
		if (!read_properties(fd, plane->id, plane_names, PLANE_PROPERTIES,
				     plane->properties, plane->values))
			return false;
		plane->primary = plane->values[PLANE_TYPE] == DRM_PLANE_TYPE_PRIMARY;
	}
	return true;
}

static bool allocate_arrays(struct layout *layout, const drmModeRes *resources,
			    const drmModePlaneRes *planes)
{
	/* One more each, since calloc() of nothing may give NULL. */
	layout->connectors =
		calloc((size_t)resources->count_connectors + 1, sizeof(struct connector));
	layout->crtcs = calloc((size_t)resources->count_crtcs + 1, sizeof(struct crtc));
	layout->planes = calloc((size_t)planes->count_planes + 1, sizeof(struct plane));
	return layout->connectors && layout->crtcs && layout->planes;
}

struct layout *layout_read(int fd, bool probe)
{
	struct layout *layout = calloc(1, sizeof(*layout));
	drmModeRes *resources = layout ? drmModeGetResources(fd) : NULL;
	drmModePlaneRes *planes = resources ? drmModeGetPlaneResources(fd) : NULL;
	bool complete = planes && allocate_arrays(layout, resources, planes) &&
			read_connectors(fd, resources, probe, layout) &&
			read_crtcs(fd, resources, layout) && read_planes(fd, planes, layout);
	int failure = errno;

	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
	if (complete)
		return layout;
	layout_destroy(layout);
	errno = failure;
	return NULL;
}

void layout_destroy(struct layout *layout)
{
	if (!layout)
		return;
	for (size_t i = 0; i < layout->connector_count; i++)
		free(layout->connectors[i].modes);
	free(layout->connectors);
	free(layout->crtcs);
	free(layout->planes);
	free(layout);
}

struct connector *layout_connector(const struct layout *layout, uint32_t id)
{
	for (size_t i = 0; i < layout->connector_count; i++) {
		if (layout->connectors[i].id == id)
			return &layout->connectors[i];
	}
	return NULL;
}

const struct crtc *layout_crtc(const struct layout *layout, uint32_t id)
{
	for (size_t i = 0; i < layout->crtc_count; i++) {
		if (layout->crtcs[i].id == id)
			return &layout->crtcs[i];
	}
	return NULL;
}

const struct plane *layout_plane(const struct layout *layout, uint32_t id)
{
	for (size_t i = 0; i < layout->plane_count; i++) {
		if (layout->planes[i].id == id)
			return &layout->planes[i];
	}
	return NULL;
}

bool connector_is_reserved(const struct connector *connector)
{
	return connector->writeback || connector->non_desktop;
}

bool layout_reserves_crtc(const struct layout *layout, uint32_t crtc_id)
{
	for (size_t i = 0; crtc_id && i < layout->connector_count; i++) {
		const struct connector *connector = &layout->connectors[i];

		if (connector->crtc_id == crtc_id && connector_is_reserved(connector))
			return true;
	}
	return false;
}

const char *connector_lacks_screen(const struct connector *connector)
{
	if (connector->writeback)
		return "a writeback connector is no screen";
	if (connector->status == DRM_MODE_DISCONNECTED)
		return "no monitor is connected";
	if (connector->non_desktop)
		return "it is marked non-desktop, as a headset is";
	if (!connector->mode_count)
		return "the monitor has given no modes";
	return NULL;
}

bool layout_has_monitor(const struct layout *layout)
{
	for (size_t i = 0; i < layout->connector_count; i++) {
		const struct connector *connector = &layout->connectors[i];

		if (!connector_lacks_screen(connector) ||
		    (connector->status == DRM_MODE_CONNECTED && !connector_is_reserved(connector)))
			return true;
	}
	return false;
}

bool layout_has_lost_connector(const struct layout *layout, int fd)
{
	for (size_t i = 0; i < layout->connector_count; i++) {
		drmModeConnector *connector =
			drmModeGetConnectorCurrent(fd, layout->connectors[i].id);

		if (!connector && errno == ENOENT)
			return true;
		drmModeFreeConnector(connector);
	}
	return false;
}

uint32_t connector_current_crtc(int fd, uint32_t connector_id)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(fd, connector_id);
	uint32_t crtc_id = connector ? encoder_crtc(fd, connector->encoder_id) : 0;

	drmModeFreeConnector(connector);
	return crtc_id;
}

uint32_t plane_current_crtc(int fd, uint32_t plane_id)
{
	drmModePlane *plane = drmModeGetPlane(fd, plane_id);
	uint32_t crtc_id = plane ? plane->crtc_id : 0;

	drmModeFreePlane(plane);
	return crtc_id;
}
