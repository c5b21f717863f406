/* The fake card's objects and properties, and what its files share. */
#ifndef FLIPBOOK_TESTS_FAKE_OBJECTS_H
#define FLIPBOOK_TESTS_FAKE_OBJECTS_H

#include "tests/unit/display/fake-card.h"

/* An id is a base plus an index. Each CRTC has three planes of the same index. */
enum {
	CONNECTOR_BASE = 100,
	ENCODER_BASE = 200,
	CRTC_BASE = 300,
	PLANE_BASE = 400,
	CURSOR_BASE = 500,
	OVERLAY_BASE = 600,
};

#define INDEX_OF(id) ((int)((id) % 100))
#define KIND_OF(id) ((id) / 100 * 100)

enum fake_property {
	PROPERTY_CRTC_ID = 1,
	PROPERTY_EDID,
	PROPERTY_LINK_STATUS,
	PROPERTY_NON_DESKTOP,
	PROPERTY_ORIENTATION,
	PROPERTY_ACTIVE,
	PROPERTY_MODE_ID,
	PROPERTY_GAMMA_LUT,
	PROPERTY_TYPE,
	PROPERTY_FB_ID,
	PROPERTY_DAMAGE,
	PROPERTY_HDR_METADATA,
	PROPERTY_COLORSPACE,
	PROPERTY_VRR_ENABLED,
	PROPERTY_ALPHA,
	PROPERTY_ROTATION,
};

static inline void *user_pointer(uint64_t address)
{
	return (void *)(uintptr_t)address;
}

/* The index of the primary plane that shows the CRTC's framebuffer. */
static inline int fake_primary_of(int crtc)
{
	return (crtc + fake.crtcs[crtc].plane_offset) % FAKE_CRTCS;
}

struct fake_fb {
	uint32_t id, format;
	uint64_t size;
};

union fake_blob {
	drmModeModeInfo mode;
	struct drm_mode_rect rect;
};

void fake_buffers_init(void);

/* NULL for one that was not made through the card, as a test's stand-in for the console's. */
struct fake_fb *fake_fb(uint32_t id);
const union fake_blob *fake_blob(uint64_t id);

void fake_turn_off(struct fake_crtc *crtc);

/* These answer an ioctl with 0 or an errno. The first two may leave it to the next. */
#define NOT_ANSWERED (-1)
int fake_answer_memory(unsigned long request, void *argument);
int fake_answer_commit(unsigned long request, void *argument);
int fake_answer_query(unsigned long request, void *argument);

#endif
