#include "daemon/outputs.h"

#include <string.h>

#include "daemon/events.h"

static struct output_wish handle_wish(void *data, const char *name)
{
	const struct daemon *daemon = data;
	const struct output_config *config = config_output(daemon->config, name);

	return (struct output_wish){ config->enabled, config->mode };
}

static void handle_added(void *data, struct output *output)
{
	struct daemon *daemon = data;

	events_output(daemon, "output-added", output_info(output));
	/* Nothing would come back to that screen, but the service manager starts us again. */
	if (!stage_add_output(&daemon->stage, output)) {
		daemon->has_failed = true;
		quit_begin(daemon, false, true);
	}
}

static void handle_removed(void *data, struct output *output)
{
	struct daemon *daemon = data;

	events_output(daemon, "output-removed", output_info(output));
	stage_remove_output(&daemon->stage, output);
}

static void handle_presented(void *data, struct output *output)
{
	struct daemon *daemon = data;
	struct seat *seat = stage_find(&daemon->stage, output_info(output)->name);

	if (!seat)
		return;
	if (seat->screen.flip_is_awaited)
		daemon_poke(daemon);
	screen_end_flip(&seat->screen);
	if (seat->showing)
		channel_end_flip(seat->showing);
}

static void handle_reset(void *data, struct output *output)
{
	struct daemon *daemon = data;
	struct seat *seat = stage_find(&daemon->stage, output_info(output)->name);

	if (seat)
		seat_reset(seat);
	daemon_poke(daemon);
}

static void handle_key(void *data, const char *bytes, size_t count)
{
	struct daemon *daemon = data;

	if (boot_key(daemon->boot, bytes, count))
		return;
	if (!memchr(bytes, '\n', count) && !memchr(bytes, '\r', count))
		return;

	STAGE_FOREACH_PRESENT(seat, &daemon->stage) {
		if (seat->showing) {
			deck_continue(&seat->showing->deck);
			channel_replan(seat->showing);
		}
	}
}

static void handle_probed(void *data)
{
	daemon_poke(data);
}

bool outputs_open(struct daemon *daemon, const struct config *config, struct error *error)
{
	static const struct display_listener listener = {
		.wish = handle_wish,
		.added = handle_added,
		.removed = handle_removed,
		.presented = handle_presented,
		.reset = handle_reset,
		.key = handle_key,
		.probed = handle_probed,
	};
	struct display_options options = { &config->device, config->vt, &listener, daemon };

	daemon->display = display_create(daemon->base, daemon->jobs, &options, error);
	if (daemon->display && daemon->is_released)
		display_release(daemon->display);
	return daemon->display;
}

void outputs_close(struct daemon *daemon, bool keep)
{
	if (daemon->display)
		display_destroy(daemon->display, keep);
	daemon->display = NULL;
}

void outputs_set_released(struct daemon *daemon, bool released)
{
	daemon->is_released = released;
	if (daemon->display && released)
		display_release(daemon->display);
	else if (daemon->display)
		display_acquire(daemon->display);
	daemon_poke(daemon);
}

bool outputs_are_settled(const struct daemon *daemon, bool content)
{
	if (content && daemon->display && display_is_probing(daemon->display))
		return false;
	return stage_is_settled(&daemon->stage, content);
}

size_t outputs_describe(void *data, struct capability *outputs, size_t room)
{
	const struct daemon *daemon = data;
	size_t count = 0;

	STAGE_FOREACH_PRESENT(seat, &daemon->stage) {
		if (!seat->screen.output || count == room)
			break;

		const struct output_info *info = output_info(seat->screen.output);
		const struct pixel_format *format = &info->format;
		int bits = format->red.bits + format->green.bits + format->blue.bits;

		outputs[count++] = (struct capability){ info->width, info->height, bits };
	}
	return count;
}
