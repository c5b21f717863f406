/* Requests that wait for something before they go on. Each function here owns its request. */
#ifndef FLIPBOOK_COMMANDS_PENDING_H
#define FLIPBOOK_COMMANDS_PENDING_H

#include "daemon/daemon.h"

void pending_dispatch_when_up(struct daemon *daemon, struct request *request);

/* With `content`, that includes opening the files that are to play. */
void pending_answer_when_shown(struct daemon *daemon, struct request *request, bool content);

void pending_answer_at_exit(struct daemon *daemon, struct request *request);

/*
 * Lets a `play` request's channel, which it owns, open its first item out of sight. Then it goes on
 * stage, for `duration` if that is not 0; or the request fails, and nothing has changed.
 */
void pending_audition(struct daemon *daemon, struct request *request, struct channel *channel,
		      int64_t duration);

void pending_update(struct daemon *daemon);

/* At exit, with the display free: answers everybody. */
void pending_finish(struct daemon *daemon);

#endif
