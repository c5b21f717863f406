#include "daemon/display/describe.h"

#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

#include "build-info.h"

struct mode_name mode_name(struct mode mode)
{
	struct mode_name name;
	size_t length =
		(size_t)snprintf(name.text, sizeof(name.text), "%dx%d", mode.width, mode.height);

	if (mode.refresh_mhz)
		snprintf(name.text + length, sizeof(name.text) - length, "@%d",
			 (mode.refresh_mhz + 500) / 1000);
	return name;
}

static void describe_format(cJSON *object, struct pixel_format format)
{
	bool red_first = format.red.shift > format.blue.shift;
	struct pixel_channel high = red_first ? format.red : format.blue;
	struct pixel_channel low = red_first ? format.blue : format.red;
	int above = format.bytes * 8 - high.shift - high.bits;
	char top[12] = "", bottom[12] = "", name[48];

	if (above)
		snprintf(top, sizeof(top), "%d", above);
	if (low.shift)
		snprintf(bottom, sizeof(bottom), "%d", low.shift);
	snprintf(name, sizeof(name), "%s%s%s%s%d%d%d%s", above ? "X" : "",
		 red_first ? "RGB" : "BGR", low.shift ? "X" : "", top, high.bits, format.green.bits,
		 low.bits, bottom);
	json_add_text(object, "format", name);
}

void describe_versions(cJSON *reply)
{
	cJSON *versions = json_add(reply, "versions", cJSON_CreateObject());
	struct utsname system;
	bool known = uname(&system) == 0;

	json_add_text(versions, "flipbook", FLIPBOOK_VERSION);
	json_add_text(versions, "kernel", known ? system.release : NULL);
	json_add_text(versions, "machine", known ? system.machine : NULL);
	/* The library has no call that gives its release, so this is the one we were built with. */
	json_add_text(versions, "libdrm", LIBDRM_VERSION);
}

cJSON *describe_device(cJSON *devices, const struct device_description *device)
{
	cJSON *object = json_append(devices, cJSON_CreateObject());

	json_add_text(object, "path", device->path);
	json_add_text(object, "backend", device->backend);
	json_add_text(object, "driver", device->driver);
	json_add(object, "used", cJSON_CreateBool(device->used));
	json_add_text(object, "reason", device->reason);

	cJSON *connectors = json_add(object, "connectors", cJSON_CreateArray());
	if (device->refused)
		json_add(object, "refused", device->refused);
	if (device->details)
		json_add(object, "details", device->details);
	return connectors;
}

static const char *output_condition(const struct output *output)
{
	if (output->display->released)
		return "released: `flipbook acquire` takes it back";
	if (output->display->console_shown)
		return "the console is shown in its place";
	if (!output->available)
		return "waiting for its device";
	return output->powered ? "lit" : "powered off";
}

cJSON *describe_connector(cJSON *connectors, const struct connector_description *connector)
{
	cJSON *object = json_append(connectors, cJSON_CreateObject());
	const struct output *output = connector->output;

	json_add_text(object, "name", connector->name);
	json_add_text(object, "status", connector->status);
	json_add(object, "used", cJSON_CreateBool(output != NULL));
	json_add_text(object, "reason", output ? output_condition(output) : connector->reason);
	if (output) {
		struct mode mode = { output->info.width, output->info.height,
				     connector->refresh_mhz };

		json_add_text(object, "mode", mode_name(mode).text);
		describe_format(object, output->info.format);
	} else {
		json_add_text(object, "mode", NULL);
		json_add_text(object, "format", NULL);
	}
	json_add_text(object, "fallback", connector->fallback);
	return json_add(object, "modes", cJSON_CreateArray());
}

void describe_mode(cJSON *modes, struct mode mode)
{
	struct mode_name name = mode_name(mode);
	const cJSON *known;

	cJSON_ArrayForEach(known, modes) {
		if (strcmp(known->valuestring, name.text) == 0)
			return;
	}
	json_append(modes, cJSON_CreateString(name.text));
}

void describe_fixed_screen(cJSON *connectors, const char *name, struct mode mode,
			   const struct output *output)
{
	struct connector_description connector = {
		.name = name,
		.status = "connected",
		.output = output->announced ? output : NULL,
		.reason = REASON_DISABLED,
	};

	describe_mode(describe_connector(connectors, &connector), mode);
}
