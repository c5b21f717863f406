/* The ioctls that change what the fake card shows, and the rules by which it refuses them. */
#include <errno.h>
#include <string.h>

#include "tests/unit/display/fake-objects.h"

/* The state that a request asks for. */
struct proposal {
	struct fake_card card;
	struct {
		uint32_t crtc_id, fb_id;
		struct drm_mode_rect damage;
		bool flipped;
	} primaries[FAKE_CRTCS];
};

void fake_turn_off(struct fake_crtc *crtc)
{
	for (size_t i = 0; i < FAKE_CONNECTORS; i++) {
		if (fake.connectors[i].crtc == crtc)
			fake.connectors[i].crtc = NULL;
	}
	crtc->active = false;
	crtc->fb_id = 0;
	crtc->mode = (drmModeModeInfo){ 0 };
}

static void start_flip(struct fake_crtc *crtc, uint64_t user_data)
{
	crtc->flips++;
	crtc->pending_event = user_data;
	if (!crtc->withholds_events)
		fake_finish_flip(crtc);
}

static int check_commit(void)
{
	fake.commits++;
	return fake.master ? fake.commit_failure : EACCES;
}

static void set_connector_property(struct fake_connector *connector, uint32_t property,
				   uint64_t value)
{
	if (property == PROPERTY_CRTC_ID)
		connector->crtc = value ? &fake.crtcs[INDEX_OF(value)] : NULL;
	else if (property == PROPERTY_LINK_STATUS)
		connector->link_bad = value;
	else if (property == PROPERTY_HDR_METADATA)
		connector->has_hdr = value;
	else if (property == PROPERTY_COLORSPACE)
		connector->colorspace = value;
}

static void set_crtc_property(struct fake_crtc *crtc, uint32_t property, uint64_t value)
{
	if (property == PROPERTY_ACTIVE)
		crtc->active = value;
	else if (property == PROPERTY_MODE_ID)
		crtc->mode = value ? fake_blob(value)->mode : (drmModeModeInfo){ 0 };
	else if (property == PROPERTY_GAMMA_LUT)
		crtc->has_gamma = value;
	else if (property == PROPERTY_VRR_ENABLED)
		crtc->has_vrr = value;
}

static void set_primary_property(struct proposal *next, int index, uint32_t property,
				 uint64_t value)
{
	if (property == PROPERTY_CRTC_ID) {
		next->primaries[index].crtc_id = (uint32_t)value;
	} else if (property == PROPERTY_FB_ID) {
		next->primaries[index].fb_id = (uint32_t)value;
		next->primaries[index].flipped = true;
	} else if (property == PROPERTY_DAMAGE) {
		next->primaries[index].damage = fake_blob(value)->rect;
	} else if (property == PROPERTY_ALPHA) {
		next->card.planes[index].alpha = value;
	} else if (property == PROPERTY_ROTATION) {
		next->card.planes[index].rotation = value;
	}
}

static void set_property(struct proposal *next, uint32_t object, uint32_t property, uint64_t value)
{
	int index = INDEX_OF(object);

	if (KIND_OF(object) == CONNECTOR_BASE)
		set_connector_property(&next->card.connectors[index], property, value);
	else if (KIND_OF(object) == CRTC_BASE)
		set_crtc_property(&next->card.crtcs[index], property, value);
	else if (KIND_OF(object) == PLANE_BASE)
		set_primary_property(next, index, property, value);
	else if (KIND_OF(object) == CURSOR_BASE && property == PROPERTY_FB_ID)
		next->card.crtcs[index].has_cursor = value;
	else if (property == PROPERTY_FB_ID)
		next->card.crtcs[index].has_overlay = value;
}

static void proposal_init(struct proposal *next)
{
	*next = (struct proposal){ .card = fake };
	for (int i = 0; i < FAKE_CRTCS; i++) {
		if (fake.crtcs[i].fb_id) {
			next->primaries[fake_primary_of(i)].crtc_id = CRTC_BASE + (uint32_t)i;
			next->primaries[fake_primary_of(i)].fb_id = fake.crtcs[i].fb_id;
		}
	}
}

/* The kernel's rule: a plane goes to another CRTC only after a commit in which it is off. */
static bool is_on_another_crtc(int plane, int crtc)
{
	for (int i = 0; i < FAKE_CRTCS; i++) {
		if (i != crtc && fake.crtcs[i].fb_id && fake_primary_of(i) == plane)
			return true;
	}
	return false;
}

/* Gives each CRTC the framebuffer of the primary plane that is on it. */
static int attach_primaries(struct proposal *next)
{
	for (int i = 0; i < FAKE_CRTCS; i++)
		next->card.crtcs[i].fb_id = 0;
	for (int plane = 0; plane < FAKE_CRTCS; plane++) {
		int index = INDEX_OF(next->primaries[plane].crtc_id);
		struct fake_crtc *crtc = &next->card.crtcs[index];

		if (!next->primaries[plane].crtc_id)
			continue;
		if (crtc->fb_id || (plane != index && !fake.shares_primaries) ||
		    is_on_another_crtc(plane, index))
			return EINVAL;
		crtc->fb_id = next->primaries[plane].fb_id;
		crtc->plane_offset = (plane + FAKE_CRTCS - index) % FAKE_CRTCS;
		if (next->primaries[plane].flipped)
			crtc->damage = next->primaries[plane].damage;
	}
	return 0;
}

static bool needs_full_modeset(const struct fake_card *next, int index)
{
	const struct fake_crtc *old = &fake.crtcs[index], *new = &next->crtcs[index];
	bool needed = old->active != new->active ||
		      memcmp(&old->mode, &new->mode, offsetof(drmModeModeInfo, type)) != 0;

	for (int i = 0; i < FAKE_CONNECTORS; i++) {
		const struct fake_connector *was = &fake.connectors[i], *is = &next->connectors[i];

		needed |= (was->crtc == old) != (is->crtc == old);
		needed |= is->crtc == old && was->link_bad != is->link_bad;
	}
	return needed;
}

/* The kernel's rule: a CRTC is on exactly if it has connectors, and they can all reach it. */
static bool routing_is_valid(const struct fake_card *next, int index)
{
	bool drives = false;

	for (int i = 0; i < FAKE_CONNECTORS; i++) {
		if (next->connectors[i].crtc != &fake.crtcs[index])
			continue;
		if (!(next->connectors[i].possible_crtcs & 1U << index))
			return false;
		drives = true;
	}
	return drives == next->crtcs[index].active;
}

static bool is_within_limits(const struct fake_crtc *crtc, int index)
{
	const struct fake_fb *fb = crtc->fb_id ? fake_fb(crtc->fb_id) : NULL;

	if (fb && (fb->format == fake.refused_format ||
		   fake.planes[(index + crtc->plane_offset) % FAKE_CRTCS].is_refused))
		return false;
	return crtc->mode.clock <= fake.max_clock &&
	       (!fake.max_widths[index] || crtc->mode.hdisplay <= fake.max_widths[index]);
}

static int check(const struct fake_card *next, bool may_modeset)
{
	uint32_t total_clock = 0;

	for (int i = 0; i < FAKE_CRTCS; i++) {
		if (!routing_is_valid(next, i) || !is_within_limits(&next->crtcs[i], i) ||
		    (needs_full_modeset(next, i) && !may_modeset))
			return EINVAL;
		total_clock += next->crtcs[i].mode.clock;
	}
	return total_clock > fake.max_total_clock ? ENOSPC : 0;
}

/* Buffers are pinned in video memory only by a real commit, so no test can tell of this. */
static int pin_buffers(const struct fake_card *next)
{
	for (int i = 0; i < FAKE_CRTCS; i++) {
		const struct fake_fb *fb =
			next->crtcs[i].fb_id ? fake_fb(next->crtcs[i].fb_id) : NULL;

		if (fb && fb->size > fake.max_pinned_size)
			return ENOMEM;
	}
	return 0;
}

static int adopt(struct fake_card *next, bool may_modeset)
{
	int failure = check(next, may_modeset);

	if (!failure)
		failure = pin_buffers(next);
	if (failure) {
		fake.refused_commits++;
		return failure;
	}
	for (int i = 0; i < FAKE_CRTCS; i++)
		next->crtcs[i].full_modesets +=
			next->crtcs[i].active && needs_full_modeset(next, i);
	memcpy(fake.connectors, next->connectors, sizeof(fake.connectors));
	memcpy(fake.crtcs, next->crtcs, sizeof(fake.crtcs));
	memcpy(fake.planes, next->planes, sizeof(fake.planes));
	return 0;
}

static int read_request(const struct drm_mode_atomic *request, struct proposal *next)
{
	const uint32_t *objects = user_pointer(request->objs_ptr);
	const uint32_t *counts = user_pointer(request->count_props_ptr);
	const uint32_t *properties = user_pointer(request->props_ptr);
	const uint64_t *values = user_pointer(request->prop_values_ptr);

	proposal_init(next);
	for (uint32_t object = 0; object < request->count_objs; object++) {
		if (KIND_OF(objects[object]) == CONNECTOR_BASE &&
		    !fake.connectors[INDEX_OF(objects[object])].type)
			return ENOENT;
		for (uint32_t i = 0; i < counts[object]; i++)
			set_property(next, objects[object], *properties++, *values++);
	}
	return fake.atomic_failure ? fake.atomic_failure : attach_primaries(next);
}

static struct fake_crtc *flipped_crtc(const struct proposal *next)
{
	for (int i = 0; i < FAKE_CRTCS; i++) {
		if (next->primaries[i].flipped && next->primaries[i].crtc_id)
			return &fake.crtcs[INDEX_OF(next->primaries[i].crtc_id)];
	}
	return NULL;
}

static int test_atomic(const struct drm_mode_atomic *request)
{
	struct proposal next;
	int failure = fake.master ? read_request(request, &next) : EACCES;

	if (request->flags & DRM_MODE_PAGE_FLIP_EVENT)
		return EINVAL;
	return failure ? failure
		       : check(&next.card, request->flags & DRM_MODE_ATOMIC_ALLOW_MODESET);
}

static int commit_atomic(const struct drm_mode_atomic *request)
{
	struct proposal next;
	int failure = check_commit();

	if (!failure)
		failure = read_request(request, &next);
	if (failure)
		return failure;

	struct fake_crtc *flipped = flipped_crtc(&next);
	if (flipped && flipped->pending_event && request->flags & DRM_MODE_ATOMIC_NONBLOCK)
		return EBUSY;
	failure = adopt(&next.card, request->flags & DRM_MODE_ATOMIC_ALLOW_MODESET);
	if (!failure && flipped && request->flags & DRM_MODE_PAGE_FLIP_EVENT)
		start_flip(flipped, request->user_data);
	return failure;
}

static int set_crtc(const struct drm_mode_crtc *request)
{
	const uint32_t *connector_id = user_pointer(request->set_connectors_ptr);
	int index = INDEX_OF(request->crtc_id), failure = check_commit();
	struct fake_card next = fake;

	if (request->fb_id && is_on_another_crtc(index, index))
		return EINVAL;
	for (int i = 0; i < FAKE_CONNECTORS; i++) {
		if (next.connectors[i].crtc == &fake.crtcs[index])
			next.connectors[i].crtc = NULL;
	}
	if (request->count_connectors) {
		next.connectors[INDEX_OF(*connector_id)].crtc = &fake.crtcs[index];
		next.connectors[INDEX_OF(*connector_id)].link_bad = false;
	}
	next.crtcs[index].active = request->mode_valid;
	next.crtcs[index].fb_id = request->fb_id;
	next.crtcs[index].plane_offset = 0;
	memcpy(&next.crtcs[index].mode, &request->mode, sizeof(request->mode));
	return failure ? failure : adopt(&next, true);
}

static int page_flip(const struct drm_mode_crtc_page_flip *request)
{
	struct fake_crtc *crtc = &fake.crtcs[INDEX_OF(request->crtc_id)];
	int failure = check_commit();

	if (failure || fake.lacks_page_flip)
		return failure ? failure : EINVAL;
	if (crtc->pending_event || !crtc->fb_id)
		return EBUSY;
	crtc->fb_id = request->fb_id;
	start_flip(crtc, request->user_data);
	return 0;
}

static int dirty_fb(const struct drm_mode_fb_dirty_cmd *request)
{
	const struct drm_clip_rect *clip = user_pointer(request->clips_ptr);

	for (int i = 0; i < FAKE_CRTCS; i++) {
		if (fake.crtcs[i].fb_id == request->fb_id)
			fake.crtcs[i].damage =
				(struct drm_mode_rect){ clip->x1, clip->y1, clip->x2, clip->y2 };
	}
	return 0;
}

static int set_one_property(uint32_t object, uint32_t property, uint64_t value)
{
	struct proposal next;

	proposal_init(&next);
	set_property(&next, object, property, value);
	return adopt(&next.card, true);
}

static int set_gamma(const struct drm_mode_crtc_lut *request)
{
	const uint64_t channels[] = { request->red, request->green, request->blue };
	bool linear = true;

	if (request->gamma_size != FAKE_GAMMA_SIZE)
		return EINVAL;
	for (size_t channel = 0; channel < 3; channel++) {
		const uint16_t *ramp = user_pointer(channels[channel]);

		for (int i = 0; i < FAKE_GAMMA_SIZE; i++)
			linear &= ramp[i] == i * 0x101;
	}
	fake.crtcs[INDEX_OF(request->crtc_id)].has_gamma = !linear;
	return 0;
}

int fake_answer_commit(unsigned long request, void *argument)
{
	const struct drm_mode_atomic *atomic = argument;
	const struct drm_mode_obj_set_property *property = argument;
	const struct drm_mode_set_plane *plane = argument;

	switch (request) {
	case DRM_IOCTL_MODE_ATOMIC:
		return atomic->flags & DRM_MODE_ATOMIC_TEST_ONLY ? test_atomic(atomic)
								 : commit_atomic(atomic);
	case DRM_IOCTL_MODE_SETCRTC:
		return set_crtc(argument);
	case DRM_IOCTL_MODE_PAGE_FLIP:
		return page_flip(argument);
	case DRM_IOCTL_MODE_DIRTYFB:
		return dirty_fb(argument);
	case DRM_IOCTL_MODE_OBJ_SETPROPERTY:
		return set_one_property(property->obj_id, property->prop_id, property->value);
	case DRM_IOCTL_MODE_SETPLANE:
		return set_one_property(plane->plane_id, PROPERTY_FB_ID, plane->fb_id);
	case DRM_IOCTL_MODE_SETGAMMA:
		return set_gamma(argument);
	case DRM_IOCTL_MODE_CURSOR:
		fake.crtcs[INDEX_OF(((struct drm_mode_cursor *)argument)->crtc_id)].has_cursor =
			false;
		return 0;
	default:
		return NOT_ANSWERED;
	}
}
