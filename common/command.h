/* The one table of the daemon's commands. The client and the socket both parse by it. */
#ifndef FLIPBOOK_COMMON_COMMAND_H
#define FLIPBOOK_COMMON_COMMAND_H

#include <stddef.h>

#include "common/error.h"

enum command_id {
	COMMAND_STATUS,
	COMMAND_PLAY,
	COMMAND_PAUSE,
	COMMAND_RESUME,
	COMMAND_STOP,
	COMMAND_NEXT,
	COMMAND_PREVIOUS,
	COMMAND_SEEK,
	COMMAND_STEP,
	COMMAND_SPEED,
	COMMAND_CONTINUE,
	COMMAND_SET,
	COMMAND_RELOAD,
	COMMAND_MESSAGE,
	COMMAND_PROGRESS,
	COMMAND_ASK,
	COMMAND_SCREENSHOT,
	COMMAND_RELEASE,
	COMMAND_ACQUIRE,
	COMMAND_POWER,
	COMMAND_WATCH,
	COMMAND_QUIT,
	COMMAND_OUTPUTS,
	COMMAND_SCHEDULE,
	COMMAND_COUNT,
};

/* A command with its options taken out. The strings belong to the words that it was parsed from. */
struct invocation {
	enum command_id command;
	char **arguments;
	size_t argument_count;
	const char *output;   /* --output, or NULL */
	const char *duration; /* --for, or NULL */
	bool keep, now;
};

/* An argument of `play` that starts with this stands for the request's next descriptor. */
#define DESCRIPTOR_PREFIX "fd:"

#endif
