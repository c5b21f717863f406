#include "daemon/display/kms/properties.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xf86drmMode.h>

#define HEX_GROUP_BYTES 16

static cJSON *describe_name(const char *name)
{
	return json_text(name, strnlen(name, DRM_PROP_NAME_LEN));
}

static cJSON *describe_enum(const drmModePropertyRes *property, uint64_t value)
{
	for (int i = 0; i < property->count_enums; i++) {
		if (property->enums[i].value == value)
			return describe_name(property->enums[i].name);
	}
	return cJSON_CreateNumber((double)value);
}

static cJSON *describe_bitmask(const drmModePropertyRes *property, uint64_t value)
{
	cJSON *names = cJSON_CreateArray();

	for (int i = 0; i < property->count_enums; i++) {
		if (property->enums[i].value < 64 && value >> property->enums[i].value & 1)
			json_append(names, describe_name(property->enums[i].name));
	}
	return names;
}

/* In groups, so that it can be wrapped. edid-decode reads it so. */
static cJSON *describe_hex(const uint8_t *bytes, size_t count)
{
	char *text = calloc(count + 1, 3), *end = text;
	if (!text)
		return NULL;

	for (size_t i = 0; i < count; i++)
		end += snprintf(end, 4, "%s%02x", i && i % HEX_GROUP_BYTES == 0 ? " " : "",
				bytes[i]);

	cJSON *string = cJSON_CreateString(text);
	free(text);
	return string;
}

static cJSON *describe_blob(int fd, uint32_t id, bool in_hex)
{
	if (!id)
		return cJSON_CreateNull();

	drmModePropertyBlobRes *blob = drmModeGetPropertyBlob(fd, id);
	char size[32] = "unreadable";
	if (blob)
		snprintf(size, sizeof(size), "%u bytes", blob->length);

	cJSON *item =
		blob && in_hex ? describe_hex(blob->data, blob->length) : cJSON_CreateString(size);
	drmModeFreePropertyBlob(blob);
	return item;
}

static cJSON *describe_value(int fd, const drmModePropertyRes *property, uint64_t value)
{
	switch (drmModeGetPropertyType(property)) {
	case DRM_MODE_PROP_ENUM:
		return describe_enum(property, value);
	case DRM_MODE_PROP_BITMASK:
		return describe_bitmask(property, value);
	case DRM_MODE_PROP_BLOB:
		return describe_blob(fd, (uint32_t)value, strcmp(property->name, "EDID") == 0);
	case DRM_MODE_PROP_SIGNED_RANGE:
		return cJSON_CreateNumber((double)(int64_t)value);
	default:
		return cJSON_CreateNumber((double)value);
	}
}

cJSON *properties_describe(int fd, uint32_t object_id)
{
	drmModeObjectProperties *all =
		drmModeObjectGetProperties(fd, object_id, DRM_MODE_OBJECT_ANY);
	cJSON *object = cJSON_CreateObject();

	for (uint32_t i = 0; all && i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);
		cJSON *name = property ? describe_name(property->name) : NULL;

		if (name)
			json_add(object, name->valuestring,
				 describe_value(fd, property, all->prop_values[i]));
		cJSON_Delete(name);
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	return object;
}
