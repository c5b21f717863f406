#include <errno.h>
#include <xf86drm.h>

#include "daemon/display/kms/commit.h"
#include "daemon/display/kms/defaults.h"

static int set_crtc(const struct commit *commit)
{
	struct route route = *commit->route;
	struct rect damage = commit->damage;
	drmModeClip clip = { (uint16_t)damage.x, (uint16_t)damage.y,
			     (uint16_t)(damage.x + damage.width),
			     (uint16_t)(damage.y + damage.height) };

	if (drmModeSetCrtc(commit->fd, route.crtc.id, commit->fb_id, 0, 0, &route.connector_id, 1,
			   &route.mode) < 0)
		return errno;
	/* A driver that uploads its pixels may send none until it is told. Others say ENOSYS. */
	drmModeDirtyFB(commit->fd, commit->fb_id, &clip, 1);
	return COMMIT_DONE;
}

/* Each call is a commit that blocks, so only what differs is set. */
static void reset_leftovers(const struct commit *commit)
{
	const struct layout *layout = commit->layout;
	const struct crtc *crtc = &commit->route->crtc;
	struct defaults defaults;

	for (size_t i = 0; i < layout->plane_count; i++) {
		const struct plane *plane = &layout->planes[i];

		if (!plane->primary && plane_current_crtc(commit->fd, plane->id) == crtc->id)
			drmModeSetPlane(commit->fd, plane->id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
	}
	defaults_list(layout, commit->route, &defaults);
	for (size_t i = 0; i < defaults.count; i++) {
		const struct property_default *item = &defaults.items[i];

		if (item->differs)
			drmModeObjectSetProperty(commit->fd, item->object, DRM_MODE_OBJECT_ANY,
						 item->property, item->value);
	}
	defaults_reset_unlisted(commit->fd, layout, crtc);
}

static int legacy_show(const struct commit *commit)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = commit->route->crtc.id,
		.fb_id = commit->fb_id,
		.flags = DRM_MODE_PAGE_FLIP_EVENT,
		.user_data = commit->serial,
	};

	if (commit->modeset) {
		reset_leftovers(commit);
		return set_crtc(commit);
	}
	if (drmIoctl(commit->fd, DRM_IOCTL_MODE_PAGE_FLIP, &flip) == 0)
		return 0;
	/* Some drivers cannot flip at all. */
	return errno == EINVAL || errno == ENOSYS || errno == EOPNOTSUPP ? set_crtc(commit) : errno;
}

static int legacy_disable(int fd, const struct layout *layout, const struct crtc *crtc)
{
	return drmModeSetCrtc(fd, crtc->id, 0, 0, 0, NULL, 0, NULL) < 0 ? errno : 0;
}

const struct commit_ops legacy_ops = { .show = legacy_show, .disable = legacy_disable };
