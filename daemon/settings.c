#include "daemon/settings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/text.h"
#include "daemon/base/log.h"
#include "daemon/commands/pending.h"
#include "daemon/events.h"
#include "daemon/outputs.h"
#include "daemon/player/loader.h"

#define NAMED_FILES 4

struct change {
	TAILQ_ENTRY(change) link;
	struct daemon *daemon;
	struct request *request;
	enum command_id command;
	bool sets_file; /* even to what it was: it is to play, in place of any other */
	struct job *job;

	/* For the job. */
	const struct config_sources *sources; /* with a reload */
	char *known_files[NAMED_FILES];       /* what the running settings name is not checked */
	struct config *config;
	bool ok;
	struct error error;
};

static void start_next(struct daemon *daemon);

static const char *named_file(const struct config *config, size_t index)
{
	const struct animation_config *animation = &config->animation;
	const char *files[NAMED_FILES] = { animation->file, animation->intro, animation->outro,
					   animation->shutdown };

	return files[index];
}

static void destroy_change(void *data)
{
	struct change *change = data;

	for (size_t i = 0; i < NAMED_FILES; i++)
		free(change->known_files[i]);
	config_destroy(change->config);
	free(change);
}

static bool read_conf(struct change *change)
{
	struct string_list faults = { 0 };
	struct error *error = &change->error;

	change->config = config_load(change->sources, &faults);
	if (!change->config)
		error_format(error, "out of memory");
	else if (faults.count == 1)
		error_format(error, "%s", faults.items[0]);
	else if (faults.count)
		error_format(error, "%s (and %zu more, which flipbookd --check lists)",
			     faults.items[0], faults.count - 1);

	bool ok = change->config && !faults.count;
	string_list_finish(&faults);
	return ok;
}

static void prepare_change(void *data)
{
	struct change *change = data;

	change->ok = !change->sources || read_conf(change);
	for (size_t i = 0; change->ok && i < NAMED_FILES; i++) {
		const char *path = named_file(change->config, i);

		if (path && !text_equals(path, change->known_files[i]))
			change->ok = load_check(path, change->config->animation.rendering,
						&change->error);
	}
}

static bool is_same_display(const struct config *a, const struct config *b)
{
	const struct device *x = &a->device, *y = &b->device;

	return a->vt == b->vt && x->kind == y->kind && text_equals(x->path, y->path) &&
	       x->virtual_count == y->virtual_count &&
	       !memcmp(x->virtual_outputs, y->virtual_outputs,
		       x->virtual_count * sizeof(struct mode));
}

static bool move_socket(struct daemon *daemon, const struct config *from, const struct config *to,
			struct error *error)
{
	if (text_equals(from->control.socket, to->control.socket) &&
	    text_equals(from->control.group, to->control.group))
		return true;

	char *path = daemon_socket_path(daemon, to);
	bool ok = path ? control_reconfigure(daemon->control, path, to->control.group, error)
		       : error_no_memory(error);

	free(path);
	return ok;
}

/* Even when it fails, nothing points into the settings before any more. */
static bool switch_to(struct daemon *daemon, struct config *config, struct error *error)
{
	if (!is_same_display(daemon->config, config))
		outputs_close(daemon, false);
	daemon->config = config;

	bool is_staged = stage_configure(&daemon->stage, config);
	calendar_configure(daemon);
	quit_configure(daemon);
	if (daemon->display)
		display_reconfigure(daemon->display);
	else if (!outputs_open(daemon, config, error))
		return false;
	return is_staged || error_no_memory(error);
}

static void forget_own_speed(void *data, struct channel *channel)
{
	channel->own_speed = 0;
}

/* The command line's files hold again after a reload, and give way to a `set` of the file. */
static bool choose_files(struct change *change)
{
	const struct options *options = change->daemon->options;
	struct stage *stage = &change->daemon->stage;

	if (change->sets_file) {
		lineup_unref(stage->files);
		stage->files = NULL;
	} else if (change->sources && options->file_count && !stage->files) {
		stage->files = lineup_from_paths(options->files, options->file_count);
		return stage->files || error_no_memory(&change->error);
	}
	return true;
}

static void roll_back(struct change *change, struct config *old, struct lineup *old_files)
{
	struct daemon *daemon = change->daemon;
	struct error error;

	lineup_unref(daemon->stage.files);
	daemon->stage.files = lineup_ref(old_files);

	bool ok = switch_to(daemon, old, &error);
	if (!move_socket(daemon, change->config, old, &error) || !ok)
		log_error("cannot go back to the settings before: %s", error.text);
}

static bool apply_change(struct change *change)
{
	struct daemon *daemon = change->daemon;
	struct stage *stage = &daemon->stage;
	struct config *old = daemon->config;

	if (!move_socket(daemon, old, change->config, &change->error))
		return false;
	if (change->command != COMMAND_SET)
		stage_each_channel(stage, forget_own_speed, NULL);
	if (change->sources)
		stage_rejoin(stage);

	struct lineup *old_files = lineup_ref(stage->files);
	bool ok = choose_files(change) && switch_to(daemon, change->config, &change->error);

	if (ok)
		change->config = old;
	else
		roll_back(change, old, old_files);
	if (ok && (change->sources || change->sets_file))
		stage_forget_orders(stage, NULL);
	lineup_unref(old_files);
	return ok;
}

static void conclude(struct daemon *daemon, struct request *request, enum command_id command,
		     const struct error *error)
{
	if (command == COMMAND_RELOAD) {
		if (error) {
			log_error("not reloaded, the running settings stay: %s", error->text);
		} else {
			log_info("reloaded the settings");
			events_reload(daemon);
		}
		if (daemon->is_up)
			service_ready(daemon->service);
	}
	if (request && error)
		request_fail(request, "%s", error->text);
	else if (request)
		pending_answer_when_shown(daemon, request, true);
}

static void handle_prepared(void *data)
{
	struct change *change = data;
	struct daemon *daemon = change->daemon;
	bool ok = change->ok && apply_change(change);

	TAILQ_REMOVE(&daemon->changes, change, link);
	conclude(daemon, change->request, change->command, ok ? NULL : &change->error);
	start_next(daemon);
}

static struct config *config_as_asked(const struct change *change, struct error *error)
{
	const struct invocation *invocation = request_invocation(change->request);
	const struct config *config = change->daemon->config;
	char speed[128], *assignment = speed;

	if (change->command == COMMAND_SET)
		return config_with(config, invocation->arguments, invocation->argument_count,
				   error);
	snprintf(speed, sizeof(speed), "animation.speed=%s", invocation->arguments[0]);
	return config_with(config, &assignment, 1, error);
}

static bool assigns_file(const struct invocation *invocation)
{
	for (size_t i = 0; i < invocation->argument_count; i++) {
		if (config_assigns_file(invocation->arguments[i]))
			return true;
	}
	return false;
}

static bool set_up_change(struct change *change, struct error *error)
{
	struct daemon *daemon = change->daemon;

	change->sets_file =
		change->command == COMMAND_SET && assigns_file(request_invocation(change->request));
	for (size_t i = change->sets_file ? 1 : 0; i < NAMED_FILES; i++) {
		const char *path = named_file(daemon->config, i);

		change->known_files[i] = path ? strdup(path) : NULL;
		if (path && !change->known_files[i])
			return error_no_memory(error);
	}
	if (change->command != COMMAND_RELOAD) {
		change->config = config_as_asked(change, error);
		return change->config;
	}
	change->sources = &daemon->options->sources;
	if (daemon->is_up)
		service_reloading(daemon->service);
	return true;
}

/* Destroys the change if it fails. */
static bool start_change(struct change *change, struct error *error)
{
	static const struct job_type preparing = { prepare_change, handle_prepared,
						   destroy_change };

	if (!set_up_change(change, error)) {
		destroy_change(change);
		return false;
	}

	struct job *job = job_start(change->daemon->jobs, &preparing, change);
	if (!job)
		return error_set(error, "cannot start a thread: %s", strerror(errno));
	change->job = job;
	return true;
}

static void start_next(struct daemon *daemon)
{
	struct change *change;

	while ((change = TAILQ_FIRST(&daemon->changes)) && !change->job) {
		struct request *request = change->request;
		enum command_id command = change->command;
		struct error error;

		TAILQ_REMOVE(&daemon->changes, change, link);
		if (start_change(change, &error))
			TAILQ_INSERT_HEAD(&daemon->changes, change, link);
		else
			conclude(daemon, request, command, &error);
	}
}

static void enqueue(struct daemon *daemon, struct request *request, enum command_id command)
{
	struct change *change = calloc(1, sizeof(*change));

	if (!change) {
		conclude(daemon, request, command, &(struct error){ "out of memory" });
		return;
	}
	change->daemon = daemon;
	change->request = request;
	change->command = command;
	TAILQ_INSERT_TAIL(&daemon->changes, change, link);
	start_next(daemon);
}

void settings_reload(struct daemon *daemon, struct request *request)
{
	const struct change *change;

	/* Signals that pile up behind a slow disk need only one reload between them. */
	TAILQ_FOREACH(change, &daemon->changes, link) {
		if (!request && change->command == COMMAND_RELOAD && !change->job)
			return;
	}
	enqueue(daemon, request, COMMAND_RELOAD);
}

void settings_set(struct daemon *daemon, struct request *request)
{
	enqueue(daemon, request, request_invocation(request)->command);
}

void settings_abandon(struct daemon *daemon)
{
	for (struct change *change = TAILQ_FIRST(&daemon->changes), *next; change; change = next) {
		next = TAILQ_NEXT(change, link);
		if (change->request)
			request_fail(change->request, "the daemon is quitting");
		if (change->job)
			job_cancel(change->job);
		else
			destroy_change(change);
	}
	TAILQ_INIT(&daemon->changes);
}
