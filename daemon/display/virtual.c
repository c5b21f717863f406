/* Outputs in memory, for tests and screenshots. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/display/describe.h"

struct virtual_screen {
	struct output_info info;
	struct output output;
};

struct virtual_screens {
	struct display *display;
	size_t count;
	struct virtual_screen screens[MAX_VIRTUAL_OUTPUTS];
};

static void screen_present(void *owner, struct rect damage)
{
	output_presented(owner);
}

static const struct output_ops screen_ops = { .present = screen_present };

static bool screen_update(struct virtual_screen *screen, struct display *display)
{
	struct output *output = &screen->output;

	if (!display_wish(display, screen->info.name).enabled) {
		output_finish(output);
	} else if (output->announced) {
		output_set_available(output, display_is_wanted(display));
	} else {
		*output = (struct output){ screen->info, .ops = &screen_ops, .owner = output };
		if (!output_allocate(output) || !output_init(output, display)) {
			output_finish(output);
			return false;
		}
		output_announce(output, display_is_wanted(display));
	}
	return true;
}

static void virtual_update(void *state)
{
	struct virtual_screens *all = state;

	for (size_t i = 0; i < all->count; i++) {
		if (!screen_update(&all->screens[i], all->display))
			log_error("%s: out of memory", all->screens[i].info.name);
	}
}

static void virtual_refresh(void *state)
{
	struct virtual_screens *all = state;

	for (size_t i = 0; i < all->count; i++) {
		if (all->screens[i].output.announced)
			output_reset(&all->screens[i].output);
	}
}

static void virtual_destroy(void *state, bool keep)
{
	struct virtual_screens *all = state;

	for (size_t i = 0; i < all->count; i++)
		output_finish(&all->screens[i].output);
	free(all);
}

static void *virtual_create(struct display *display, struct error *error)
{
	struct virtual_screens *all = calloc(1, sizeof(*all));
	if (!all) {
		error_format(error, "out of memory");
		return NULL;
	}

	all->display = display;
	all->count = display->device.virtual_count;
	for (size_t i = 0; i < all->count; i++) {
		struct output_info *info = &all->screens[i].info;

		snprintf(info->name, sizeof(info->name), "virtual-%zu", i + 1);
		info->backend = "virtual";
		info->width = display->device.virtual_outputs[i].width;
		info->height = display->device.virtual_outputs[i].height;
		info->format = PIXEL_FORMAT_XRGB8888;
		if (!screen_update(&all->screens[i], display)) {
			error_format(error, "%s: out of memory", info->name);
			virtual_destroy(all, false);
			return NULL;
		}
	}
	return all;
}

static void virtual_describe(const void *state, cJSON *devices, bool verbose)
{
	const struct virtual_screens *all = state;
	struct device_description device = { "virtual", "virtual", "memory", "outputs in memory",
					     true };
	cJSON *connectors = describe_device(devices, &device);

	for (size_t i = 0; i < all->count; i++) {
		const struct output_info *info = &all->screens[i].info;

		describe_fixed_screen(connectors, info->name,
				      (struct mode){ info->width, info->height },
				      &all->screens[i].output);
	}
}

const struct backend virtual_backend = {
	.create = virtual_create,
	.destroy = virtual_destroy,
	.update = virtual_update,
	.describe = virtual_describe,
	.refresh = virtual_refresh,
};
