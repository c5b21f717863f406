/* The subcommands that the daemon carries out. */
#ifndef FLIPBOOK_CLI_REMOTE_REMOTE_H
#define FLIPBOOK_CLI_REMOTE_REMOTE_H

#include "cli/cli.h"

/* As a subcommand's run(), for any name in the table of commands. */
enum exit_status remote_run(const struct cli_options *options, int argc, char **argv);

#endif
