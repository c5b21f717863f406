/* What the groups of subcommands have in common. */
#ifndef FLIPBOOK_CLI_CLI_H
#define FLIPBOOK_CLI_CLI_H

#include <stdbool.h>

#include "common/macros.h"

enum exit_status {
	STATUS_DONE,
	STATUS_FAILED,
	STATUS_WRONG_CALL,
	STATUS_NO_DAEMON,
};

/* The flags that may stand before or after any subcommand. */
struct cli_options {
	const char *socket;
	bool json;
	bool splash;
};

/* A subcommand that needs no daemon. A table of them ends with a row of zeroes. */
struct subcommand {
	const char *name;
	const char *arguments; /* as in the usage line */
	const char *summary;
	const char *details; /* more lines for its --help, or NULL */
	/* argv[0] is the name; the common flags and --help have been taken out. */
	enum exit_status (*run)(const struct cli_options *options, int argc, char **argv);
};

extern const struct subcommand file_subcommands[];
extern const struct subcommand splash_subcommands[];

/* A line on stderr, after the program's name, with users' text escaped. */
void complain(const char *format, ...) PRINTF_LIKE(1);

#endif
