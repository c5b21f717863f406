/* A command as the daemon needs it: with files opened, and paths that hold in any folder. */
#ifndef FLIPBOOK_CLI_REMOTE_REQUEST_H
#define FLIPBOOK_CLI_REMOTE_REQUEST_H

#include "common/command.h"
#include "common/message.h"

struct request {
	char *line; /* with its newline */
	size_t length;
	struct descriptors descriptors;
};

/* Needs request_finish() even when it fails. */
bool request_init(struct request *request, const struct invocation *invocation,
		  struct error *error);
void request_finish(struct request *request);

#endif
