/* What the handlers share. Each handler sees to it that its request is answered. */
#ifndef FLIPBOOK_CONTROL_COMMANDS_PRIVATE_H
#define FLIPBOOK_CONTROL_COMMANDS_PRIVATE_H

#include "daemon/base/list.h"
#include "daemon/control/commands/commands.h"

#define QUITTING "the daemon is quitting"
#define CLOCK_IS_UNSET                                                                             \
	"the clock is not set, so [power] hours do not count and only playlists with no `when` "   \
	"play"

struct warnings {
	struct string_list found; /* by the last job */
	struct job *job;
	const struct config *checked; /* the job's copy of the settings */
	struct event *timer;
	int64_t deadline;    /* replies wait for the job until then */
	int64_t finished_at; /* the last job */
	bool must_repeat, must_log, has_started;
};

struct commands {
	struct commands_options options;
	struct players *players;
	struct control *control;
	struct list pending; /* of struct pending */
	struct list changes; /* of struct change */
	struct warnings warnings;
};

typedef void handler(struct commands *commands, struct request *request,
		     const struct invocation *invocation);

handler handle_play, handle_move, handle_settings, handle_status, handle_schedule,
	handle_screenshot;

/* dispatch.c. `data` is the struct commands. */
void commands_dispatch(void *data, struct request *request);

/* play.c. Gives 0 without --for. */
bool read_duration_option(const struct invocation *invocation, int64_t *duration,
			  struct error *error);

/* explain.c. Each gives a text from malloc(), or NULL. */
/* The commands that hold the schedule off. */
char *explain_overrides(const struct overrides *overrides);
/* Why a screen shows what it does at `now`. */
char *explain_screen(const struct schedule *schedule, const struct screen_status *screen,
		     time_t now);

/* pending.c */
enum wait {
	WAIT_UP, /* it has not been dispatched yet */
	WAIT_WARNINGS,
	WAIT_LOADED,
	WAIT_SHOWN,
	WAIT_CONTENT_SHOWN, /* with the files that the settings name */
	WAIT_EXIT
};

/* Owns the request. NULL, with the request answered, without memory. */
struct pending *pending_add(struct commands *commands, struct request *request, enum wait wait);
/* For a command that lets time run again: a synced playlist may then have to open another file. */
enum wait wait_for_resync(const struct commands *commands, const char *output);
/* Ends the WAIT_LOADED of the struct pending in `data`. */
play_done pending_handle_loaded;

/* status.c */
void status_reply(struct commands *commands, struct request *request);

/* warnings.c */
bool warnings_init(struct commands *commands);
void warnings_finish(struct commands *commands);
void warnings_refresh(struct commands *commands);
/* These two log them as well. The first does nothing after its first call. */
void warnings_handle_start(struct commands *commands);
void warnings_handle_reload(struct commands *commands);
bool warnings_are_ready(const struct commands *commands);
/* An array of texts. */
cJSON *warnings_describe(const struct commands *commands);

/* settings.c */
void settings_abandon(struct commands *commands);

/* socket.c. The socket's path under these settings, from malloc(). */
char *commands_socket_path(const struct commands *commands, const struct config *config);

/* events.c */
void commands_report_reload(struct commands *commands);

#endif
