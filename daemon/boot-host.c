#include "daemon/boot-host.h"

#include "daemon/base/log.h"
#include "daemon/outputs.h"
#include "daemon/overlay.h"

static void set_message(void *data, const char *text)
{
	if (!overlay_set_message(data, text))
		log_error("cannot show a message: out of memory");
}

static void set_progress(void *data, double percent)
{
	overlay_set_progress(data, percent);
}

static void set_prompt(void *data, const char *prompt, const char *answer, size_t bullets)
{
	overlay_set_prompt(data, prompt, answer, bullets);
}

static bool is_lit(void *data)
{
	const struct daemon *daemon = data;

	return stage_is_lit(&daemon->stage);
}

static bool has_active_vt(void *data)
{
	const struct daemon *daemon = data;

	return daemon->display && display_has_active_vt(daemon->display);
}

static void show_console(void *data, bool shown)
{
	struct daemon *daemon = data;

	if (daemon->display)
		display_show_console(daemon->display, shown);
}

static void set_released(void *data, bool released)
{
	outputs_set_released(data, released);
}

static void set_shutdown(void *data, bool shutdown)
{
	struct daemon *daemon = data;

	daemon->stage.is_shutdown = shutdown;
	stage_configure(&daemon->stage, daemon->config);
}

static void quit(void *data, bool keep, bool now)
{
	quit_begin(data, keep, now);
}

bool boot_host_open(struct daemon *daemon, struct error *error)
{
	static const struct boot_host host = {
		.set_message = set_message,
		.set_progress = set_progress,
		.set_prompt = set_prompt,
		.is_lit = is_lit,
		.has_active_vt = has_active_vt,
		.show_console = show_console,
		.set_released = set_released,
		.set_shutdown = set_shutdown,
		.quit = quit,
	};
	struct boot_options options = { .splash = daemon->options->splash,
					.host = &host,
					.data = daemon };

	daemon->boot = boot_create(daemon->base, &options, error);
	return daemon->boot;
}
