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

enum command_option {
	OPTION_OUTPUT = 1 << 0,
	OPTION_FOR = 1 << 1,
	OPTION_KEEP = 1 << 2,
	OPTION_NOW = 1 << 3,
	OPTION_VERBOSE = 1 << 4,
	OPTION_PLAYLIST = 1 << 5,
	/* These two are the client's own business, and unknown on the socket. */
	OPTION_PROMETHEUS = 1 << 6,
	OPTION_FILE = 1 << 7, /* one argument, the file to write */
};

/* What an argument must look like. Whether its value will do is for the daemon to say. */
struct argument_shape {
	const char *description;
	bool (*fits)(const char *argument);
};

struct command {
	const char *name;
	const char *arguments; /* as in the usage line */
	const char *summary;
	const char *details; /* more lines for its --help, or NULL */
	unsigned options;
	size_t fewest, most;                /* arguments */
	const struct argument_shape *shape; /* or NULL for any text */
};

extern const struct command command_table[COMMAND_COUNT];

struct command_flag {
	enum command_option option;
	const char *name;
	const char *value; /* as in the usage line, or NULL if it takes none */
	const char *summary;
};

/* Ends with a row of zeroes. */
extern const struct command_flag command_flags[];

/* A command with its options taken out. The strings belong to the words that it was parsed from. */
struct invocation {
	enum command_id command;
	char **arguments;
	size_t argument_count;
	const char *output;   /* --output, or NULL */
	const char *duration; /* --for, or NULL */
	const char *playlist; /* --playlist, or NULL */
	bool keep, now, verbose, prometheus;
};

/* An argument of `play` that starts with this stands for the request's next descriptor. */
#define DESCRIPTOR_PREFIX "fd:"

/* The bytes of a request line, before its newline. */
#define REQUEST_MAX_LENGTH ((size_t)64 * 1024)

enum command_source {
	FROM_COMMAND_LINE,
	FROM_SOCKET,
};

/* NULL if there is none of that name. */
const struct command *command_find(const char *name);

/* The command that other programs have this word for, or NULL. For suggestions. */
const char *command_synonym(const char *word);

/* words[0] is the command's name. The arguments are gathered in `words`, over the options. */
bool command_parse(char **words, size_t count, enum command_source source,
		   struct invocation *invocation, struct error *error);

#endif
