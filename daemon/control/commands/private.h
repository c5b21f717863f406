/* What the handlers share. Each handler sees to it that its request is answered. */
#ifndef FLIPBOOK_CONTROL_COMMANDS_PRIVATE_H
#define FLIPBOOK_CONTROL_COMMANDS_PRIVATE_H

#include "daemon/base/list.h"
#include "daemon/control/commands/commands.h"

#define QUITTING "the daemon is quitting"

struct commands {
	struct commands_options options;
	struct players *players;
	struct control *control;
	struct list pending; /* of struct pending */
	struct list changes; /* of struct change */
};

typedef void handler(struct commands *commands, struct request *request,
		     const struct invocation *invocation);

handler handle_play, handle_move, handle_settings, handle_status, handle_schedule,
	handle_screenshot;

/* dispatch.c. `data` is the struct commands. */
void commands_dispatch(void *data, struct request *request);

/* pending.c */
enum wait {
	WAIT_UP, /* it has not been dispatched yet */
	WAIT_LOADED,
	WAIT_SHOWN,
	WAIT_CONTENT_SHOWN, /* with the files that the settings name */
	WAIT_EXIT
};

/* Owns the request. NULL, with the request answered, without memory. */
struct pending *pending_add(struct commands *commands, struct request *request, enum wait wait);
/* Ends the WAIT_LOADED of the struct pending in `data`. */
play_done pending_handle_loaded;

/* settings.c */
void settings_abandon(struct commands *commands);

/* socket.c. The socket's path under these settings, from malloc(). */
char *commands_socket_path(const struct commands *commands, const struct config *config);

/* events.c */
void commands_report_reload(struct commands *commands);

#endif
