/* The ioctl is made directly, since drmModeAtomicCommit() allocates on every call. */
#include <errno.h>
#include <xf86drm.h>

#include "daemon/display/kms/commit.h"
#include "daemon/display/kms/defaults.h"

#define MAX_PROPERTIES 512

/*
 * Each property is listed with an object entry of its own, which the kernel allows. It applies them
 * in order, so a later value replaces an earlier one.
 */
struct request {
	uint32_t objects[MAX_PROPERTIES];
	uint32_t counts[MAX_PROPERTIES];
	uint32_t properties[MAX_PROPERTIES];
	uint64_t values[MAX_PROPERTIES];
	uint32_t length;
	bool overflowed;
};

/* Leaves the arrays as they are: they are large, and this is done for every flip. */
static void request_init(struct request *request)
{
	request->length = 0;
	request->overflowed = false;
}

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

static void detach_plane(struct request *request, const struct plane *plane)
{
	request_set(request, plane, PLANE_FB_ID, 0);
	request_set(request, plane, PLANE_CRTC_ID, 0);
}

static void turn_off(struct request *request, const struct crtc *crtc)
{
	request_set(request, crtc, CRTC_MODE_ID, 0);
	request_set(request, crtc, CRTC_ACTIVE, 0);
}

/* The last master may have left a cursor, overlays or a cloned connector on the CRTC. */
static void detach_all(struct request *request, int fd, const struct layout *layout,
		       uint32_t crtc_id)
{
	for (size_t i = 0; i < layout->connector_count; i++) {
		if (connector_current_crtc(fd, layout->connectors[i].id) == crtc_id)
			request_set(request, &layout->connectors[i], CONNECTOR_CRTC_ID, 0);
	}
	for (size_t i = 0; i < layout->plane_count; i++) {
		if (plane_current_crtc(fd, layout->planes[i].id) == crtc_id)
			detach_plane(request, &layout->planes[i]);
	}
}

static int atomic_disable(int fd, const struct layout *layout, const struct crtc *crtc)
{
	uint32_t flags = DRM_MODE_ATOMIC_ALLOW_MODESET;
	struct request request;

	request_init(&request);
	detach_all(&request, fd, layout, crtc->id);
	turn_off(&request, crtc);

	int failure = request_commit(&request, fd, flags | DRM_MODE_ATOMIC_NONBLOCK, 0);
	/* Only a blocking commit can queue behind a flip that is still pending. */
	return failure == EBUSY ? request_commit(&request, fd, flags, 0) : failure;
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
}

/* On success the caller destroys the blob, once the request has been committed. */
static int add_route(struct request *request, int fd, const struct layout *layout,
		     const struct commit *commit, uint32_t *mode_blob)
{
	const struct route *route = commit->route;
	const struct connector *connector = layout_connector(layout, route->connector_id);
	struct defaults defaults;

	if (!connector)
		return ENOENT;
	if (drmModeCreatePropertyBlob(fd, &route->mode, sizeof(route->mode), mode_blob) < 0)
		return errno;

	request_set(request, connector, CONNECTOR_CRTC_ID, route->crtc.id);
	request_set(request, connector, CONNECTOR_LINK_STATUS, DRM_MODE_LINK_STATUS_GOOD);
	request_set(request, &route->crtc, CRTC_MODE_ID, *mode_blob);
	request_set(request, &route->crtc, CRTC_ACTIVE, 1);
	request_set(request, &route->plane, PLANE_FB_ID, commit->fb_id);
	place_plane(request, route);

	defaults_list(layout, route, &defaults);
	for (size_t i = 0; i < defaults.count; i++)
		request_add(request, defaults.items[i].object, defaults.items[i].property,
			    defaults.items[i].value);
	return 0;
}

/* The kernel refuses to leave a CRTC on when its only connector moves to another. */
static int vacate_old_crtc(const struct commit *commit)
{
	const struct layout *layout = commit->layout;
	uint32_t moving = commit->route->connector_id;
	const struct crtc *old = layout_crtc(layout, connector_current_crtc(commit->fd, moving));

	if (!old || old->id == commit->route->crtc.id)
		return 0;
	for (size_t i = 0; i < layout->connector_count; i++) {
		uint32_t id = layout->connectors[i].id;

		if (id != moving && connector_current_crtc(commit->fd, id) == old->id)
			return 0;
	}
	/* In a commit of its own, since ours asks for an event from each CRTC that it touches. */
	return atomic_disable(commit->fd, layout, old);
}

/* The kernel blanks the screen only if the mode, the routing or a bad link calls for it. */
static int modeset(const struct commit *commit, struct request *request, uint32_t flags)
{
	uint32_t mode_blob = 0;
	int failure = vacate_old_crtc(commit);
	if (failure)
		return failure;

	defaults_reset_unlisted(commit->fd, commit->layout, &commit->route->crtc);
	detach_all(request, commit->fd, commit->layout, commit->route->crtc.id);
	failure = add_route(request, commit->fd, commit->layout, commit, &mode_blob);
	if (failure)
		return failure;

	failure = request_commit(request, commit->fd, flags | DRM_MODE_ATOMIC_ALLOW_MODESET,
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

	request_set(request, plane, PLANE_FB_ID, commit->fb_id);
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
	struct request request;

	request_init(&request);
	return commit->modeset ? modeset(commit, &request, flags) : flip(commit, &request, flags);
}

static void turn_all_off(struct request *request, const struct layout *layout)
{
	for (size_t i = 0; i < layout->connector_count; i++) {
		if (!connector_is_reserved(&layout->connectors[i]))
			request_set(request, &layout->connectors[i], CONNECTOR_CRTC_ID, 0);
	}
	for (size_t i = 0; i < layout->crtc_count; i++) {
		if (!layout_reserves_crtc(layout, layout->crtcs[i].id))
			turn_off(request, &layout->crtcs[i]);
	}
	for (size_t i = 0; i < layout->plane_count; i++) {
		if (!layout_reserves_crtc(layout, layout->planes[i].crtc_id))
			detach_plane(request, &layout->planes[i]);
	}
}

static int atomic_test(int fd, const struct layout *layout, const struct commit *commits,
		       size_t count)
{
	uint32_t mode_blobs[LAYOUT_MAX_CRTCS] = { 0 };
	struct request request;
	int failure = 0;

	request_init(&request);
	turn_all_off(&request, layout);
	for (size_t i = 0; !failure && i < count; i++)
		failure = add_route(&request, fd, layout, &commits[i], &mode_blobs[i]);
	if (!failure)
		failure = request_commit(
			&request, fd, DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET, 0);
	for (size_t i = 0; i < count && mode_blobs[i]; i++)
		drmModeDestroyPropertyBlob(fd, mode_blobs[i]);
	return failure;
}

const struct commit_ops atomic_ops = { atomic_show, atomic_test, atomic_disable };
