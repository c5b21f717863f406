#include "daemon/display/kms/defaults.h"

#include <stdlib.h>

#define COLORSPACE_DEFAULT 0
#define ALPHA_OPAQUE 0xffff

static void add(struct defaults *defaults, uint32_t object, uint32_t property, uint64_t current,
		uint64_t value)
{
	if (property)
		defaults->items[defaults->count++] =
			(struct property_default){ object, property, value, current != value };
}

#define add_default(defaults, object, property, value)                                             \
	add(defaults, (object)->id, (object)->properties[property], (object)->values[property],    \
	    value)

/* Margins, "max bpc" and "Broadcast RGB" are left out: users set those to suit their monitor. */
void defaults_list(const struct layout *layout, const struct route *route,
		   struct defaults *defaults)
{
	/* The route's own copies may be from before the last master. */
	const struct connector *connector = layout_connector(layout, route->connector_id);
	const struct crtc *crtc = layout_crtc(layout, route->crtc.id);
	const struct plane *plane = layout_plane(layout, route->plane.id);

	defaults->count = 0;
	if (!connector || !crtc || !plane)
		return;
	add_default(defaults, connector, CONNECTOR_HDR_METADATA, 0);
	add_default(defaults, connector, CONNECTOR_COLORSPACE, COLORSPACE_DEFAULT);
	add_default(defaults, crtc, CRTC_CTM, 0);
	add_default(defaults, crtc, CRTC_DEGAMMA_LUT, 0);
	add_default(defaults, crtc, CRTC_GAMMA_LUT, 0);
	add_default(defaults, crtc, CRTC_VRR_ENABLED, 0);
	add_default(defaults, plane, PLANE_ALPHA, ALPHA_OPAQUE);
	/* The console turns the plane for a panel that is upside down, but we turn the pixels. */
	add_default(defaults, plane, PLANE_ROTATION, DRM_MODE_ROTATE_0);
}

static bool lists_a_cursor(const struct layout *layout, const struct crtc *crtc)
{
	for (size_t i = 0; i < layout->plane_count; i++) {
		const struct plane *plane = &layout->planes[i];

		if (plane->values[PLANE_TYPE] == DRM_PLANE_TYPE_CURSOR &&
		    plane->possible_crtcs & crtc->bit)
			return true;
	}
	return false;
}

static void set_linear_ramp(int fd, const struct crtc *crtc)
{
	uint16_t *ramp = calloc(crtc->gamma_size, sizeof(*ramp));
	if (!ramp)
		return;

	for (uint32_t i = 0; i < crtc->gamma_size; i++)
		ramp[i] = (uint16_t)((uint64_t)i * UINT16_MAX / (crtc->gamma_size - 1));
	drmModeCrtcSetGamma(fd, crtc->id, crtc->gamma_size, ramp, ramp, ramp);
	free(ramp);
}

/* Failures are ignored: they are what a driver with no cursor or no ramp answers. */
void defaults_reset_unlisted(int fd, const struct layout *layout, const struct crtc *crtc)
{
	/* Virtual GPUs hide their cursor planes from atomic clients, and old drivers have none. */
	if (!lists_a_cursor(layout, crtc))
		drmModeSetCursor(fd, crtc->id, 0, 0, 0);
	/* Where there is a LUT property, the kernel keeps the legacy ramp in that. */
	if (crtc->gamma_size > 1 && !crtc->properties[CRTC_GAMMA_LUT] &&
	    !crtc->properties[CRTC_DEGAMMA_LUT])
		set_linear_ramp(fd, crtc);
}
