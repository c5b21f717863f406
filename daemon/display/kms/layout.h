/* A card's connectors, CRTCs and planes as they were at one moment. */
#ifndef FLIPBOOK_DISPLAY_KMS_LAYOUT_H
#define FLIPBOOK_DISPLAY_KMS_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <xf86drmMode.h>

#define LAYOUT_MAX_CRTCS 32 /* the bits of a possible_crtcs */
#define CONNECTOR_NAME_SIZE 32

enum connector_property {
	CONNECTOR_CRTC_ID,
	CONNECTOR_EDID,
	CONNECTOR_LINK_STATUS,
	CONNECTOR_NON_DESKTOP,
	CONNECTOR_ORIENTATION,
	CONNECTOR_HDR_METADATA,
	CONNECTOR_COLORSPACE,
	CONNECTOR_PROPERTIES
};

enum crtc_property {
	CRTC_ACTIVE,
	CRTC_MODE_ID,
	CRTC_CTM,
	CRTC_DEGAMMA_LUT,
	CRTC_GAMMA_LUT,
	CRTC_VRR_ENABLED,
	CRTC_PROPERTIES
};

enum plane_property {
	PLANE_TYPE,
	PLANE_FB_ID,
	PLANE_CRTC_ID,
	PLANE_SRC_X,
	PLANE_SRC_Y,
	PLANE_SRC_W,
	PLANE_SRC_H,
	PLANE_CRTC_X,
	PLANE_CRTC_Y,
	PLANE_CRTC_W,
	PLANE_CRTC_H,
	PLANE_ROTATION,
	PLANE_ALPHA,
	PLANE_DAMAGE_CLIPS,
	PLANE_PROPERTIES
};

/* In all three, `properties` holds ids, and 0 for one that the object lacks. */

struct connector {
	uint32_t id;
	uint32_t properties[CONNECTOR_PROPERTIES];
	uint64_t values[CONNECTOR_PROPERTIES];
	char name[CONNECTOR_NAME_SIZE];
	drmModeConnection status;
	bool writeback, non_desktop;
	bool link_bad;
	bool lacks_edid; /* and is of a kind whose monitors have one */
	int panel_rotation;
	uint32_t possible_crtcs; /* a bit for each index */
	uint32_t crtc_id;        /* what drives it, or 0 */
	drmModeModeInfo *modes;
	size_t mode_count;
};

struct crtc {
	uint32_t id;
	uint32_t properties[CRTC_PROPERTIES];
	uint64_t values[CRTC_PROPERTIES];
	uint32_t bit; /* in a possible_crtcs */
	bool lit;
	drmModeModeInfo mode;
	uint32_t gamma_size; /* of the legacy ramp */
};

struct plane {
	uint32_t id;
	uint32_t properties[PLANE_PROPERTIES];
	uint64_t values[PLANE_PROPERTIES];
	bool primary;
	uint32_t possible_crtcs;
	uint32_t crtc_id;
	uint32_t formats; /* a bit for each of kms_formats */
};

struct layout {
	struct connector *connectors;
	struct crtc *crtcs;
	struct plane *planes;
	size_t connector_count, crtc_count, plane_count;
};

/* With `probe`, the kernel asks each monitor afresh, which blocks. NULL with errno on failure. */
struct layout *layout_read(int fd, bool probe);
void layout_destroy(struct layout *layout);

/* NULL if there is none. */
struct connector *layout_connector(const struct layout *layout, uint32_t id);
const struct crtc *layout_crtc(const struct layout *layout, uint32_t id);
const struct plane *layout_plane(const struct layout *layout, uint32_t id);

/* Writeback and non-desktop connectors belong to other programs, and so do their CRTCs. */
bool connector_is_reserved(const struct connector *connector);
bool layout_reserves_crtc(const struct layout *layout, uint32_t crtc_id);

/* Why the connector has no screen, or NULL. A status of "unknown" is no reason. */
const char *connector_lacks_screen(const struct connector *connector);

/* Whether any connector is a screen, or is connected and may turn out to be one. */
bool layout_has_monitor(const struct layout *layout);

/* Whether the kernel has removed one of its connectors, as it does when an MST dock goes. */
bool layout_has_lost_connector(const struct layout *layout, int fd);

/* The CRTC that a connector or a plane is on at present, or 0. */
uint32_t connector_current_crtc(int fd, uint32_t connector_id);
uint32_t plane_current_crtc(int fd, uint32_t plane_id);

#endif
