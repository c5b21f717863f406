/* The ioctl is made directly, since drmModeAtomicCommit() allocates on every call. */
#include <errno.h>
#include <xf86drm.h>

#include "daemon/display/kms/commit.h"

#define MAX_PROPERTIES 128

/* Each property is listed with an object entry of its own, which the kernel allows. */
struct request {
	uint32_t objects[MAX_PROPERTIES];
	uint32_t counts[MAX_PROPERTIES];
	uint32_t properties[MAX_PROPERTIES];
	uint64_t values[MAX_PROPERTIES];
	uint32_t length;
	bool overflowed;
};

/* Passes over a property that the object lacks. */
static void request_add(struct request *request, uint32_t object, uint32_t property, uint64_t value)
{
	if (!property)
		return;
	if (request->length == MAX_PROPERTIES) {
		request->overflowed = true;
		return;
	}
	request->objects[request->length] = object;
	request->counts[request->length] = 1;
	request->properties[request->length] = property;
	request->values[request->length++] = value;
}

#define request_set(request, object, property, value)                                              \
	request_add(request, (object)->id, (object)->properties[property], value)

static int request_commit(const struct request *request, int fd, uint32_t flags, uint32_t serial)
{
	struct drm_mode_atomic atomic = {
		.flags = flags,
		.count_objs = request->length,
		.objs_ptr = (uintptr_t)request->objects,
		.count_props_ptr = (uintptr_t)request->counts,
		.props_ptr = (uintptr_t)request->properties,
		.prop_values_ptr = (uintptr_t)request->values,
		.user_data = serial,
	};

	if (request->overflowed)
		return E2BIG;
	return drmIoctl(fd, DRM_IOCTL_MODE_ATOMIC, &atomic) < 0 ? errno : 0;
}

/* The last master may have left a cursor, overlays or a cloned connector on the CRTC. */
static void detach_all(struct request *request, int fd, const struct layout *layout,
		       uint32_t crtc_id, const struct route *spared)
{
	for (size_t i = 0; i < layout->connector_count; i++) {
		const struct connector *connector = &layout->connectors[i];

		if ((!spared || connector->id != spared->connector_id) &&
		    connector_current_crtc(fd, connector->id) == crtc_id)
			request_set(request, connector, CONNECTOR_CRTC_ID, 0);
	}
	for (size_t i = 0; i < layout->plane_count; i++) {
		const struct plane *plane = &layout->planes[i];

		if ((!spared || plane->id != spared->plane.id) &&
		    plane_current_crtc(fd, plane->id) == crtc_id) {
			request_set(request, plane, PLANE_FB_ID, 0);
			request_set(request, plane, PLANE_CRTC_ID, 0);
		}
	}
}

static void place_plane(struct request *request, const struct route *route)
{
	const struct plane *plane = &route->plane;
	uint64_t width = route->mode.hdisplay, height = route->mode.vdisplay;

	request_set(request, plane, PLANE_CRTC_ID, route->crtc.id);
	request_set(request, plane, PLANE_SRC_X, 0);
	request_set(request, plane, PLANE_SRC_Y, 0);
	request_set(request, plane, PLANE_SRC_W, width << 16);
	request_set(request, plane, PLANE_SRC_H, height << 16);
	request_set(request, plane, PLANE_CRTC_X, 0);
	request_set(request, plane, PLANE_CRTC_Y, 0);
	request_set(request, plane, PLANE_CRTC_W, width);
	request_set(request, plane, PLANE_CRTC_H, height);
	/* The console turns the plane for a panel that is upside down, but we turn the pixels. */
	request_set(request, plane, PLANE_ROTATION, DRM_MODE_ROTATE_0);
}

/* The kernel blanks the screen only if the mode, the routing or a bad link calls for it. */
static int modeset(const struct commit *commit, struct request *request, uint32_t flags)
{
	const struct route *route = commit->route;
	const struct connector *connector = layout_connector(commit->layout, route->connector_id);
	uint32_t mode_blob;

	if (!connector)
		return ENOENT;
	if (drmModeCreatePropertyBlob(commit->fd, &route->mode, sizeof(route->mode), &mode_blob) <
	    0)
		return errno;

	detach_all(request, commit->fd, commit->layout, route->crtc.id, route);
	request_set(request, connector, CONNECTOR_CRTC_ID, route->crtc.id);
	request_set(request, connector, CONNECTOR_LINK_STATUS, DRM_MODE_LINK_STATUS_GOOD);
	request_set(request, &route->crtc, CRTC_MODE_ID, mode_blob);
	request_set(request, &route->crtc, CRTC_ACTIVE, 1);
	/* A desktop's night light would tint the picture. */
	request_set(request, &route->crtc, CRTC_CTM, 0);
	request_set(request, &route->crtc, CRTC_DEGAMMA_LUT, 0);
	request_set(request, &route->crtc, CRTC_GAMMA_LUT, 0);
	place_plane(request, route);

	int failure = request_commit(request, commit->fd, flags | DRM_MODE_ATOMIC_ALLOW_MODESET,
				     commit->serial);
	drmModeDestroyPropertyBlob(commit->fd, mode_blob);
	return failure;
}

static int flip(const struct commit *commit, struct request *request, uint32_t flags)
{
	const struct plane *plane = &commit->route->plane;
	struct rect damage = commit->damage;
	struct drm_mode_rect clip = { damage.x, damage.y, damage.x + damage.width,
				      damage.y + damage.height };
	uint32_t clip_blob = 0;

	/* Without the hint the driver takes everything as changed, so its failure is harmless. */
	if (plane->properties[PLANE_DAMAGE_CLIPS] && !rect_empty(damage) &&
	    drmModeCreatePropertyBlob(commit->fd, &clip, sizeof(clip), &clip_blob) == 0)
		request_set(request, plane, PLANE_DAMAGE_CLIPS, clip_blob);

	int failure = request_commit(request, commit->fd, flags, commit->serial);
	if (clip_blob)
		drmModeDestroyPropertyBlob(commit->fd, clip_blob);
	return failure;
}

static int atomic_show(const struct commit *commit)
{
	uint32_t flags = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT;
	struct request request = { 0 };

	request_set(&request, &commit->route->plane, PLANE_FB_ID, commit->fb_id);
	return commit->modeset ? modeset(commit, &request, flags) : flip(commit, &request, flags);
}

static int atomic_disable(int fd, const struct layout *layout, const struct crtc *crtc)
{
	uint32_t flags = DRM_MODE_ATOMIC_ALLOW_MODESET;
	struct request request = { 0 };

	detach_all(&request, fd, layout, crtc->id, NULL);
	request_set(&request, crtc, CRTC_MODE_ID, 0);
	request_set(&request, crtc, CRTC_ACTIVE, 0);

	int failure = request_commit(&request, fd, flags | DRM_MODE_ATOMIC_NONBLOCK, 0);
	/* Only a blocking commit can queue behind a flip that is still pending. */
	return failure == EBUSY ? request_commit(&request, fd, flags, 0) : failure;
}

const struct commit_ops atomic_ops = { atomic_show, atomic_disable };
