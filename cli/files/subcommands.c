#include "cli/cli.h"

const struct subcommand file_subcommands[] = {
	{ 0 },
};
