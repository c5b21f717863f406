/*
 * set, speed and reload. A change that has to read something (the conf, a file to check, a group)
 * is prepared by a job, and such changes take turns. Any other is applied in its handler. If that
 * overtakes changes that are being prepared, they get its assignments too, so the later one wins.
 */
#include "daemon/control/commands/private.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/text.h"
#include "daemon/base/log.h"
#include "daemon/config/array.h"

/* Past this many assignments, a change waits its turn and does not overtake. */
#define MAX_OVERTAKING 1024

struct change {
	struct list link;
	struct commands *commands;
	struct request *request; /* NULL for a signal */
	enum change_kind kind;
	uint64_t serial;
	struct string_list assignments;
	struct string_list later; /* the assignments that overtook it */
	size_t later_count;       /* to cut `later` back to, if the newest assignments fail */
	struct job *job;

	/* For the job. */
	const struct config_sources *sources;
	struct config *before; /* a copy of the running settings */
	struct config *config;
	bool sets_group, is_prepared;
	gid_t group;
	struct error error;
};

static void destroy_change(void *data)
{
	struct change *change = data;

	string_list_finish(&change->assignments);
	string_list_finish(&change->later);
	config_destroy(change->before);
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

/* A file that the running settings name is not checked, unless it is set to play. */
static bool check_files(struct change *change)
{
	const char *path, *before;

	for (size_t i = 0; config_media_path(change->config, i, &path); i++) {
		config_media_path(change->before, i, &before);

		bool is_new = !text_equals(path, before) || (i == 0 && change->kind == CHANGE_FILE);
		if (path && is_new &&
		    !playlist_check_path(path, change->config->animation.rendering, &change->error))
			return false;
	}
	return true;
}

/* A group that was missing already is no reason to refuse a reload. */
static bool find_group(struct change *change)
{
	const char *name = change->config->control.group;
	bool is_same = text_equals(name, change->before->control.group);

	change->sets_group = !is_same || change->kind == CHANGE_RELOAD;
	return !change->sets_group || access_find_group(name, &change->group, &change->error) ||
	       is_same;
}

static void prepare_change(void *data)
{
	struct change *change = data;

	change->is_prepared =
		(change->config || read_conf(change)) && check_files(change) && find_group(change);
}

static bool prepare_socket(struct change *change)
{
	struct commands *commands = change->commands;
	char *path = commands_socket_path(commands, change->config);
	bool ok = path ? control_prepare_move(commands->control, path, &change->error)
		       : error_no_memory(&change->error);

	free(path);
	return ok;
}

/* Applies all of change->config or none of it, and says what the answer has to wait for. */
static bool apply_change(struct change *change, enum wait *wait)
{
	struct commands *commands = change->commands;
	unsigned effects = config_diff(players_config(commands->players), change->config);
	bool ok = (!(effects & EFFECT_SOCKET) || prepare_socket(change)) &&
		  players_configure(commands->players, change->config, change->kind, change->serial,
				    &change->error);

	control_finish_move(commands->control, ok);
	if (!ok)
		return false;
	change->config = NULL;
	if (change->sets_group)
		control_set_group(commands->control, change->group);

	bool opens_files = change->kind == CHANGE_FILE || change->kind == CHANGE_RELOAD ||
			   effects & (EFFECT_CONTENT | EFFECT_DEVICE | EFFECT_MODE);
	*wait = opens_files ? WAIT_CONTENT_SHOWN : WAIT_SHOWN;
	return true;
}

/* `error` is NULL on success. */
static void conclude(struct commands *commands, struct request *request, enum change_kind kind,
		     enum wait wait, const char *error)
{
	if (kind == CHANGE_RELOAD) {
		if (error) {
			log_error("not reloaded, the running settings stay: %s", error);
		} else {
			log_info("reloaded the settings");
			commands_report_reload(commands);
			warnings_handle_reload(commands);
		}
		service_reloaded(commands->options.service);
	}
	if (request && error)
		request_fail(request, "%s", error);
	else if (request)
		pending_add(commands, request, wait);
}

static bool finish_change(struct change *change, bool is_prepared)
{
	enum wait wait = WAIT_SHOWN;
	bool ok = is_prepared && apply_change(change, &wait);

	conclude(change->commands, change->request, change->kind, wait,
		 ok ? NULL : change->error.text);
	return ok;
}

/* Makes change->config from `base` and a list of assignments. */
static bool assign(struct change *change, const struct config *base, const struct string_list *list)
{
	struct config *config = config_with(base, list->items, list->count, &change->error);

	config_destroy(change->config);
	change->config = config;
	return config;
}

static void start_next(struct commands *commands);

static void handle_prepared(void *data)
{
	struct change *change = data;
	bool ok = change->is_prepared &&
		  (!change->later.count || assign(change, change->config, &change->later));

	list_remove(&change->link);
	finish_change(change, ok);
	start_next(change->commands);
}

/* A job that cannot start destroys its change, so this concludes from copies. */
static bool start_job(struct change *change)
{
	static const struct job_type preparing = { prepare_change, handle_prepared,
						   destroy_change };
	struct commands *commands = change->commands;
	struct request *request = change->request;
	enum change_kind kind = change->kind;
	struct job *job = job_start(commands->options.jobs, &preparing, change);
	struct error error;

	if (job) {
		change->job = job;
		list_prepend(&commands->changes, &change->link);
		return true;
	}
	error_format(&error, "cannot start a thread: %s", strerror(errno));
	conclude(commands, request, kind, WAIT_SHOWN, error.text);
	return false;
}

/* If it cannot start, the change is answered and destroyed. */
static bool start_change(struct change *change)
{
	const struct config *running = players_config(change->commands->players);
	bool is_reload = change->kind == CHANGE_RELOAD;

	list_remove(&change->link);
	if (is_reload)
		service_reloading(change->commands->options.service);
	change->before = config_with(running, NULL, 0, &change->error);
	if (change->before && (is_reload || assign(change, running, &change->assignments)))
		return start_job(change);
	finish_change(change, false);
	destroy_change(change);
	return false;
}

static void start_next(struct commands *commands)
{
	list_for_each_safe(change, &commands->changes) {
		if (change->job || start_change(change))
			return;
	}
}

static void take_back(struct string_list *list, size_t count)
{
	while (list->count > count)
		free(list->items[--list->count]);
}

/*
 * Only keys that name a path, a device or a group can need preparing. A key that names playlists
 * depends on the changes before it, which may define them.
 */
static bool may_overtake(const struct change *change)
{
	const struct change *first = list_first(&change->commands->changes, change);

	for (size_t i = 0; i < change->assignments.count; i++) {
		const char *assignment = change->assignments.items[i];

		if (config_is_privileged(assignment) ||
		    (first && config_assigns_playlists(assignment)))
			return false;
	}
	return change->kind != CHANGE_RELOAD && (!first || first->later.count < MAX_OVERTAKING);
}

static void apply_at_once(struct change *change)
{
	struct commands *commands = change->commands;
	const struct string_list *own = &change->assignments;
	bool ok = assign(change, players_config(commands->players), own);

	list_for_each_as(change, earlier, &commands->changes) {
		earlier->later_count = earlier->later.count;
		ok = ok &&
		     (string_list_add_all(&earlier->later, own) || error_no_memory(&change->error));
	}
	if (!finish_change(change, ok)) {
		list_for_each_as(change, earlier, &commands->changes)
			take_back(&earlier->later, earlier->later_count);
	}
	destroy_change(change);
}

static void submit(struct commands *commands, struct request *request, enum change_kind kind,
		   char **assignments, size_t count)
{
	struct change *change = calloc(1, sizeof(*change));

	if (!change || !string_list_add_all(&change->assignments,
					    &(struct string_list){ assignments, count })) {
		if (change)
			destroy_change(change);
		conclude(commands, request, kind, WAIT_SHOWN, "out of memory");
		return;
	}
	change->commands = commands;
	change->request = request;
	change->kind = kind;
	change->serial = players_take_serial(commands->players);
	change->sources = commands->options.sources;
	if (may_overtake(change)) {
		apply_at_once(change);
		return;
	}
	list_append(&commands->changes, &change->link);
	start_next(commands);
}

static void handle_set(struct commands *commands, struct request *request,
		       const struct invocation *invocation)
{
	enum change_kind kind = CHANGE_SET;

	for (size_t i = 0; i < invocation->argument_count; i++) {
		const char *assignment = invocation->arguments[i];

		if (!request_is_privileged(request) && config_is_privileged(assignment)) {
			request_fail(request, "%s: only root and the daemon's user may set this",
				     assignment);
			return;
		}
		if (config_assigns_file(assignment))
			kind = CHANGE_FILE;
	}
	submit(commands, request, kind, invocation->arguments, invocation->argument_count);
}

void handle_settings(struct commands *commands, struct request *request,
		     const struct invocation *invocation)
{
	char speed[128], *assignment = speed;

	if (invocation->command == COMMAND_SET) {
		handle_set(commands, request, invocation);
	} else if (invocation->command == COMMAND_SPEED) {
		snprintf(speed, sizeof(speed), "animation.speed=%s", invocation->arguments[0]);
		submit(commands, request, CHANGE_SPEED, &assignment, 1);
	} else {
		submit(commands, request, CHANGE_RELOAD, NULL, 0);
	}
}

void commands_reload(struct commands *commands)
{
	struct change *last = list_last(&commands->changes, change);

	/* Signals that pile up behind a slow disk share one reload, in the place of the latest. */
	if (last && last->kind == CHANGE_RELOAD && !last->job) {
		last->serial = players_take_serial(commands->players);
		take_back(&last->later, 0);
	} else {
		submit(commands, NULL, CHANGE_RELOAD, NULL, 0);
	}
}

void settings_abandon(struct commands *commands)
{
	list_for_each_safe(change, &commands->changes) {
		if (change->request)
			request_fail(change->request, QUITTING);
		if (change->job)
			job_cancel(change->job);
		else
			destroy_change(change);
	}
	list_init(&commands->changes);
}
