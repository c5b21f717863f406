#include "daemon/daemon.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/socket-path.h"
#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/boot-host.h"
#include "daemon/commands/commands.h"
#include "daemon/commands/pending.h"
#include "daemon/events.h"
#include "daemon/outputs.h"
#include "daemon/overlay.h"
#include "daemon/settings.h"

/* Neither clients nor the service manager wait longer than this for the first picture. */
#define START_PATIENCE (2 * SECOND)

void daemon_poke(struct daemon *daemon)
{
	event_active(daemon->update_event, 0, 0);
}

static void report_status(struct daemon *daemon)
{
	const struct seat *seat = stage_next_present(&daemon->stage, NULL);
	const struct lineup *lineup = seat->showing ? seat->showing->lineup : NULL;
	char line[sizeof(daemon->status_line)];

	if (!seat->screen.output)
		snprintf(line, sizeof(line), "Waiting for a display");
	else if (!screen_is_lit(&seat->screen) || !lineup || !lineup->count)
		snprintf(line, sizeof(line), "Showing nothing on %s", seat->screen.name);
	else
		snprintf(line, sizeof(line), "Playing %.190s on %s",
			 lineup->playlist ? lineup->playlist : lineup->entries[0].path,
			 seat->screen.name);

	if (strcmp(line, daemon->status_line) != 0) {
		memcpy(daemon->status_line, line, sizeof(line));
		service_status(daemon->service, line);
	}
}

static void come_up(struct daemon *daemon)
{
	daemon->is_up = true;
	event_del(daemon->start_timer);
	service_ready(daemon->service);
	daemon_poke(daemon);
}

static void handle_start_timeout(evutil_socket_t fd, short events, void *data)
{
	come_up(data);
}

static void handle_update(evutil_socket_t fd, short events, void *data)
{
	struct daemon *daemon = data;

	stage_update(&daemon->stage);
	if (daemon->was_lit != stage_is_lit(&daemon->stage)) {
		daemon->was_lit = !daemon->was_lit;
		boot_outputs_changed(daemon->boot);
	}
	report_status(daemon);
	if (!daemon->is_up && outputs_are_settled(daemon, true))
		come_up(daemon);
	pending_update(daemon);
	quit_update(daemon);
}

static void handle_signal(evutil_socket_t number, short events, void *data)
{
	if (number == SIGHUP)
		settings_reload(data, NULL);
	else
		quit_begin(data, false, true);
}

static bool create_events(struct daemon *daemon)
{
	static const int numbers[ARRAY_SIZE(daemon->signals)] = { SIGTERM, SIGINT, SIGHUP };

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		daemon->signals[i] = evsignal_new(daemon->base, numbers[i], handle_signal, daemon);
		if (!daemon->signals[i] || event_add(daemon->signals[i], NULL) < 0)
			return false;
	}
	daemon->update_event = event_new(daemon->base, -1, 0, handle_update, daemon);
	daemon->start_timer = evtimer_new(daemon->base, handle_start_timeout, daemon);
	return daemon->update_event && daemon->start_timer;
}

static void log_libevent(int severity, const char *message)
{
	if (severity >= EVENT_LOG_WARN)
		log_error("libevent: %s", message);
}

static struct event_base *create_loop(void)
{
	event_set_log_callback(log_libevent);

	struct event_config *wishes = event_config_new();
	if (!wishes)
		return NULL;

	/* Without this, timers are rounded to a clock that ticks every few milliseconds. */
	event_config_set_flag(wishes, EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_IGNORE_ENV);
	event_config_require_features(wishes, EV_FEATURE_ET);

	struct event_base *base = event_base_new_with_config(wishes);
	event_config_free(wishes);
	return base;
}

char *daemon_socket_path(const struct daemon *daemon, const struct config *config)
{
	return socket_path_for_daemon(daemon->options->socket, config->control.socket,
				      daemon->options->splash);
}

static bool listen_at(struct daemon *daemon, const char *path, struct error *error)
{
	struct control_options options = {
		.path = path,
		.listen_fd = service_listen_fd(),
		.group = daemon->config->control.group,
		.dispatch = commands_dispatch,
		.capabilities = outputs_describe,
		.data = daemon,
	};

	if (!path)
		return error_no_memory(error);
	daemon->control = control_create(daemon->base, &options, error);
	return daemon->control;
}

static bool is_socket(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISSOCK(status.st_mode);
}

/* A path in the conf that cannot be had must not leave a sign black; a second daemon must leave. */
static bool open_socket(struct daemon *daemon, struct error *error)
{
	char *path = daemon_socket_path(daemon, daemon->config);
	char *usual =
		socket_path_for_daemon(daemon->options->socket, NULL, daemon->options->splash);
	bool ok = listen_at(daemon, path, error);

	if (!ok && path && usual && strcmp(path, usual) != 0 && !is_socket(path)) {
		log_error("%s; listening on %s in its place", error->text, usual);
		ok = listen_at(daemon, usual, error);
	}
	free(usual);
	free(path);
	return ok;
}

static bool open_stage(struct daemon *daemon)
{
	const struct options *options = daemon->options;
	struct stage *stage = &daemon->stage;
	struct stage_options stage_options = {
		.base = daemon->base,
		.jobs = daemon->jobs,
		.default_animation = options->sources.default_animation,
		/* A splash sees its whole file system replaced, and is to play on regardless. */
		.follows_disk = !options->splash,
		.listener = &events_listener,
		.data = daemon,
	};

	if (!stage_init(stage, &stage_options))
		return false;
	stage->is_shutdown = options->shutdown;
	if (options->file_count)
		stage->files = lineup_from_paths(options->files, options->file_count);
	if ((options->file_count && !stage->files) || !stage_configure(stage, daemon->config))
		return false;

	if (daemon->config->animation.intro && !options->shutdown) {
		struct channel *intro = stage_open_once(stage, daemon->config->animation.intro);

		stage_set_layer(stage, NULL, LAYER_INTRO, intro);
		channel_unref(intro);
	}
	return true;
}

static bool start(struct daemon *daemon, struct error *error)
{
	daemon->base = create_loop();
	if (daemon->base && create_events(daemon))
		daemon->jobs = jobs_create(daemon->base);
	if (daemon->jobs)
		daemon->service = service_create(daemon->base);
	if (!daemon->service)
		return error_set(error, "cannot set up the event loop: %s", strerror(errno));

	/* The socket comes first: a second daemon must leave before it touches the display. */
	if (!open_socket(daemon, error))
		return false;
	if (!open_stage(daemon) || !quit_init(daemon) || !calendar_init(daemon))
		return error_set(error, "cannot start: %s", strerror(errno));
	timer_set(daemon->start_timer, daemon->started_at + START_PATIENCE);
	return boot_host_open(daemon, error) && outputs_open(daemon, daemon->config, error);
}

/* Those who wait for the quit are answered last, when the display is free. */
static void stop(struct daemon *daemon)
{
	outputs_close(daemon, daemon->quit.keep);
	boot_destroy(daemon->boot);
	settings_abandon(daemon);
	pending_finish(daemon);
	quit_finish(daemon);
	calendar_finish(daemon);
	overlay_finish(daemon);
	stage_finish(&daemon->stage);
	jobs_destroy(daemon->jobs);
	control_destroy(daemon->control);
	service_destroy(daemon->service);

	for (size_t i = 0; i < ARRAY_SIZE(daemon->signals); i++)
		event_release(daemon->signals[i]);
	event_release(daemon->update_event);
	event_release(daemon->start_timer);
	if (daemon->base)
		event_base_free(daemon->base);
	config_destroy(daemon->config);
}

bool daemon_run(const struct options *options, struct config *config)
{
	struct daemon daemon = { .options = options, .config = config, .started_at = clock_now() };
	struct error error;

	TAILQ_INIT(&daemon.pending);
	TAILQ_INIT(&daemon.changes);

	bool ok = start(&daemon, &error);
	if (ok && event_base_dispatch(daemon.base) < 0)
		ok = error_set(&error, "the event loop failed: %s", strerror(errno));
	if (!ok)
		log_error("%s", error.text);
	stop(&daemon);
	return ok && !daemon.has_failed;
}
