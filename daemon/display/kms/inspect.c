#include "daemon/display/kms/inspect.h"

#include <ctype.h>
#include <drm_fourcc.h>
#include <stdio.h>
#include <string.h>
#include <xf86drm.h>

#include "common/macros.h"
#include "daemon/display/describe.h"
#include "daemon/display/kms/mode.h"
#include "daemon/display/kms/properties.h"

static void add_driver(cJSON *details, int fd)
{
	drmVersion *version = drmGetVersion(fd);
	char number[40];

	if (!version)
		return;
	snprintf(number, sizeof(number), "%d.%d.%d", version->version_major, version->version_minor,
		 version->version_patchlevel);
	json_add_text(details, "description", version->desc);
	json_add_text(details, "version", number);
	drmFreeVersion(version);
}

static void add_capabilities(cJSON *properties, int fd)
{
	static const struct {
		const char *name;
		uint64_t id;
	} capabilities[] = {
		{ "DUMB_BUFFER", DRM_CAP_DUMB_BUFFER },
		{ "DUMB_PREFERRED_DEPTH", DRM_CAP_DUMB_PREFERRED_DEPTH },
		{ "DUMB_PREFER_SHADOW", DRM_CAP_DUMB_PREFER_SHADOW },
		{ "ADDFB2_MODIFIERS", DRM_CAP_ADDFB2_MODIFIERS },
		{ "PRIME", DRM_CAP_PRIME },
	};
	drmModeRes *resources = drmModeGetResources(fd);
	uint64_t value;

	for (size_t i = 0; i < ARRAY_SIZE(capabilities); i++) {
		if (drmGetCap(fd, capabilities[i].id, &value) == 0)
			json_add(properties, capabilities[i].name,
				 cJSON_CreateNumber((double)value));
	}
	if (resources) {
		json_add(properties, "max_width", cJSON_CreateNumber(resources->max_width));
		json_add(properties, "max_height", cJSON_CreateNumber(resources->max_height));
	}
	drmModeFreeResources(resources);
}

static cJSON *add_object(cJSON *array, uint32_t id)
{
	cJSON *object = json_append(array, cJSON_CreateObject());

	json_add(object, "id", cJSON_CreateNumber(id));
	return object;
}

static void add_possible_crtcs(cJSON *object, const struct layout *layout, uint32_t set)
{
	cJSON *ids = json_add(object, "possible_crtcs", cJSON_CreateArray());

	for (size_t i = 0; i < layout->crtc_count; i++) {
		if (set & layout->crtcs[i].bit)
			json_append(ids, cJSON_CreateNumber(layout->crtcs[i].id));
	}
}

static void add_connectors(cJSON *array, int fd, const struct layout *layout)
{
	for (size_t i = 0; i < layout->connector_count; i++) {
		const struct connector *connector = &layout->connectors[i];
		cJSON *object = add_object(array, connector->id);

		json_add_text(object, "name", connector->name);
		add_possible_crtcs(object, layout, connector->possible_crtcs);
		json_add(object, "properties", properties_describe(fd, connector->id));
	}
}

static void add_crtcs(cJSON *array, int fd, const struct layout *layout)
{
	for (size_t i = 0; i < layout->crtc_count; i++) {
		uint32_t id = layout->crtcs[i].id;
		cJSON *object = add_object(array, id);
		drmModeCrtc *crtc = drmModeGetCrtc(fd, id);

		if (crtc && crtc->mode_valid)
			json_add_text(object, "mode", mode_name(mode_summary(&crtc->mode)).text);
		else
			json_add_text(object, "mode", NULL);
		drmModeFreeCrtc(crtc);
		json_add(object, "properties", properties_describe(fd, id));
	}
}

/* By its four characters, as modetest and the kernel's log name it. */
static cJSON *describe_fourcc(uint32_t fourcc)
{
	char name[8] = "";
	int length = 0;

	for (int shift = 0; shift < 32; shift += 8) {
		int character = (int)(fourcc >> shift & 0x7f);

		if (isgraph(character))
			name[length++] = (char)character;
	}
	if (fourcc & DRM_FORMAT_BIG_ENDIAN)
		memcpy(name + length, "-BE", sizeof("-BE"));
	return cJSON_CreateString(name);
}

static void add_planes(cJSON *array, int fd, const struct layout *layout)
{
	for (size_t i = 0; i < layout->plane_count; i++) {
		uint32_t id = layout->planes[i].id;
		cJSON *object = add_object(array, id);
		drmModePlane *plane = drmModeGetPlane(fd, id);

		add_possible_crtcs(object, layout, layout->planes[i].possible_crtcs);

		cJSON *formats = json_add(object, "formats", cJSON_CreateArray());
		for (uint32_t n = 0; plane && n < plane->count_formats; n++)
			json_append(formats, describe_fourcc(plane->formats[n]));
		drmModeFreePlane(plane);
		json_add(object, "properties", properties_describe(fd, id));
	}
}

cJSON *inspect_card(int fd, const struct layout *layout)
{
	cJSON *details = cJSON_CreateObject();

	add_driver(details, fd);
	add_capabilities(json_add(details, "properties", cJSON_CreateObject()), fd);
	add_connectors(json_add(details, "connectors", cJSON_CreateArray()), fd, layout);
	add_crtcs(json_add(details, "crtcs", cJSON_CreateArray()), fd, layout);
	add_planes(json_add(details, "planes", cJSON_CreateArray()), fd, layout);
	return details;
}
