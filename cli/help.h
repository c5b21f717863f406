/* The subcommands of all groups as one list: to look up, to explain and to suggest. */
#ifndef FLIPBOOK_CLI_HELP_H
#define FLIPBOOK_CLI_HELP_H

#include "cli/cli.h"
#include "common/command.h"

/* Among those that need no daemon. NULL if there is none of that name. */
const struct subcommand *subcommand_find(const char *name);

void help_print_overview(FILE *stream);
void help_print_command(const struct command *command);
void help_print_subcommand(const struct subcommand *subcommand);

/* Says what is wrong with a first word that is no subcommand. */
void help_explain_unknown(const char *word, struct error *error);

#endif
