#include "cli/cli.h"

const struct subcommand splash_subcommands[] = {
	{ 0 },
};
