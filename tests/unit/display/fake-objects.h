/* The fake card's objects and properties, as the kernel would list them. */
#ifndef FLIPBOOK_TESTS_FAKE_OBJECTS_H
#define FLIPBOOK_TESTS_FAKE_OBJECTS_H

#include <stdint.h>

/* An id is a base plus an index. Each CRTC has a primary plane and a cursor of the same index. */
enum {
	CONNECTOR_BASE = 100,
	ENCODER_BASE = 200,
	CRTC_BASE = 300,
	PLANE_BASE = 400,
	CURSOR_BASE = 500,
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
};

static inline void *user_pointer(uint64_t address)
{
	return (void *)(uintptr_t)address;
}

/* Answers the ioctls that only read. Returns 0 or an errno. */
int fake_answer_query(unsigned long request, void *argument);

#endif
