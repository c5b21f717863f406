#include "daemon/display/fbdev-inspect.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/display/describe.h"
#include "daemon/display/fbdev.h"

/* The first line of one of the device's files in sysfs. NULL if it cannot be read. */
static cJSON *read_attribute(const struct node *node, const char *name)
{
	char text[128] = "";
	int fd = node_open_attribute(node, name);
	if (fd < 0)
		return NULL;

	ssize_t size = read(fd, text, sizeof(text) - 1);
	close(fd);
	return size > 0 ? json_text(text, strcspn(text, "\n")) : NULL;
}

static void add_channel(cJSON *properties, const char *name, struct fb_bitfield channel)
{
	char text[48];

	snprintf(text, sizeof(text), "%u bits at %u", channel.length, channel.offset);
	json_add_text(properties, name, text);
}

/* As they were when the device was last open. */
static void add_screen_info(cJSON *properties, const struct fb_fix_screeninfo *fixed,
			    const struct fb_var_screeninfo *variable)
{
	json_add(properties, "xres", cJSON_CreateNumber(variable->xres));
	json_add(properties, "yres", cJSON_CreateNumber(variable->yres));
	add_channel(properties, "red", variable->red);
	add_channel(properties, "green", variable->green);
	add_channel(properties, "blue", variable->blue);
	add_channel(properties, "transp", variable->transp);
	json_add(properties, "type", cJSON_CreateNumber(fixed->type));
	json_add(properties, "visual", cJSON_CreateNumber(fixed->visual));
	json_add(properties, "smem_len", cJSON_CreateNumber(fixed->smem_len));
	json_add(properties, "ypanstep", cJSON_CreateNumber(fixed->ypanstep));
}

void fbdev_inspect(const struct node *node, struct device_description *device)
{
	static const char *const attributes[] = { "bits_per_pixel", "virtual_size", "stride", "pan",
						  "rotate",         "modes",        "state" };
	const struct fbdev *fbdev = (const struct fbdev *)node;
	cJSON *details = device->details = cJSON_CreateObject();

	json_add(details, "description", read_attribute(node, "name"));

	cJSON *properties = json_add(details, "properties", cJSON_CreateObject());
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		json_add(properties, attributes[i], read_attribute(node, attributes[i]));
	if (fbdev->variable.xres)
		add_screen_info(properties, &fbdev->fixed, &fbdev->variable);
}
