#include "daemon/display/kms/mode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/display/describe.h"

/* What people call 60 Hz is anything from 59.8 to 60.4. */
#define REFRESH_TOLERANCE_MHZ 500
/* The kernel lists the fastest first, but those are the likeliest to fail a cable or a GPU. */
#define USUAL_REFRESH_MHZ 60000

struct mode mode_summary(const drmModeModeInfo *mode)
{
	int64_t pixels = (int64_t)mode->htotal * mode->vtotal * MAX(mode->vscan, 1);
	int64_t clock_mhz = mode->clock * INT64_C(1000000);

	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		clock_mhz *= 2;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		pixels *= 2;
	return (struct mode){ mode->hdisplay, mode->vdisplay,
			      pixels ? (int)((clock_mhz + pixels / 2) / pixels) : 0 };
}

bool mode_equal(const drmModeModeInfo *a, const drmModeModeInfo *b)
{
	return memcmp(a, b, offsetof(drmModeModeInfo, vrefresh)) == 0 && a->flags == b->flags;
}

static int refresh_error(const drmModeModeInfo *mode, struct mode wish)
{
	return wish.refresh_mhz ? abs(mode_summary(mode).refresh_mhz - wish.refresh_mhz) : 0;
}

bool mode_satisfies(const drmModeModeInfo *mode, struct mode wish)
{
	return mode->hdisplay == wish.width && mode->vdisplay == wish.height &&
	       refresh_error(mode, wish) <= REFRESH_TOLERANCE_MHZ;
}

static bool is_interlaced(const drmModeModeInfo *mode)
{
	return mode->flags & DRM_MODE_FLAG_INTERLACE;
}

static int distance_from_usual(const drmModeModeInfo *mode)
{
	return abs(mode_summary(mode).refresh_mhz - USUAL_REFRESH_MHZ);
}

int mode_area(const drmModeModeInfo *mode)
{
	return mode->hdisplay * mode->vdisplay;
}

/* Where nothing else decides: the larger, then a progressive one, then the nearest to 60 Hz. */
static bool is_better(const drmModeModeInfo *mode, const drmModeModeInfo *other)
{
	if (mode_area(mode) != mode_area(other))
		return mode_area(mode) > mode_area(other);
	if (is_interlaced(mode) != is_interlaced(other))
		return is_interlaced(other);
	return distance_from_usual(mode) < distance_from_usual(other);
}

/* A mode from video= on the kernel's command line counts for more than the monitor's own. */
static const drmModeModeInfo *preferred_mode(const struct connector *connector)
{
	static const uint32_t types[] = { DRM_MODE_TYPE_USERDEF, DRM_MODE_TYPE_PREFERRED };

	for (size_t type = 0; type < ARRAY_SIZE(types); type++) {
		for (size_t i = 0; i < connector->mode_count; i++) {
			if (connector->modes[i].type & types[type])
				return &connector->modes[i];
		}
	}

	const drmModeModeInfo *best = &connector->modes[0];
	for (size_t i = 1; i < connector->mode_count; i++) {
		if (is_better(&connector->modes[i], best))
			best = &connector->modes[i];
	}
	return best;
}

/* Lower is better. */
static int cost(const drmModeModeInfo *mode, struct mode wish, const drmModeModeInfo *lit,
		const drmModeModeInfo *preferred)
{
	int interlaced = is_interlaced(mode) ? 2 * REFRESH_TOLERANCE_MHZ : 0;
	int rank = lit && mode_equal(mode, lit) ? 0 : mode == preferred ? 1 : 2;

	return (interlaced + refresh_error(mode, wish)) * 3 + rank;
}

static const drmModeModeInfo *best_for(const struct connector *connector, struct mode wish,
				       const drmModeModeInfo *lit)
{
	const drmModeModeInfo *preferred = preferred_mode(connector), *best = NULL;

	for (size_t i = 0; i < connector->mode_count; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];

		if (!mode_satisfies(mode, wish))
			continue;

		int gain =
			best ? cost(best, wish, lit, preferred) - cost(mode, wish, lit, preferred)
			     : 1;
		if (gain > 0 || (gain == 0 && is_better(mode, best)))
			best = mode;
	}
	return best;
}

const drmModeModeInfo *mode_choose(const struct connector *connector, struct mode wish,
				   const drmModeModeInfo *lit)
{
	const drmModeModeInfo *best = best_for(connector, wish, lit);
	if (best)
		return best;

	const drmModeModeInfo *preferred = preferred_mode(connector);
	best = best_for(connector, (struct mode){ preferred->hdisplay, preferred->vdisplay }, lit);
	return best && lit && mode_equal(best, lit) ? best : preferred;
}

const drmModeModeInfo *mode_below(const struct connector *connector, const drmModeModeInfo *refused)
{
	const drmModeModeInfo *best = NULL;

	for (size_t i = 0; i < connector->mode_count; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];
		bool below =
			mode_area(mode) < mode_area(refused) ||
			(mode_area(mode) == mode_area(refused) && mode->clock < refused->clock);

		if (below && (!best || is_better(mode, best)))
			best = mode;
	}
	return best;
}

void mode_report_missing(const struct connector *connector, struct mode wish,
			 const drmModeModeInfo *instead)
{
	struct mode_name previous = { "" };
	char list[1536] = "";

	for (size_t i = 0; i < connector->mode_count; i++) {
		struct mode_name name = mode_name(mode_summary(&connector->modes[i]));
		size_t length = strlen(list);

		if (strcmp(name.text, previous.text) != 0)
			snprintf(list + length, sizeof(list) - length, " %s", name.text);
		previous = name;
	}
	log_warning("%s has no mode %s; using %s. It has:%s", connector->name, mode_name(wish).text,
		    mode_name(mode_summary(instead)).text, list);
}
