#include <errno.h>
#include <signal.h>
#include <string.h>

#include "cli/cli.h"
#include "common/version.h"

int main(int argc, char **argv)
{
	const struct subcommand *tables[] = { file_subcommands, splash_subcommands };
	struct cli_options options = { 0 };
	bool help = false, literal = false;
	int count = 0;

	signal(SIGXFSZ, SIG_IGN);
	for (int i = 1; i < argc; i++) {
		literal = literal || strcmp(argv[i], "--") == 0;
		if (!literal && strcmp(argv[i], "--json") == 0) {
			options.json = true;
		} else if (!literal && strcmp(argv[i], "--help") == 0) {
			help = true;
		} else if (!literal && strcmp(argv[i], "--version") == 0) {
			version_print("flipbook");
			return STATUS_DONE;
		} else {
			argv[count++] = argv[i];
		}
	}
	argv[count] = NULL;

	for (size_t i = 0; count && i < ARRAY_SIZE(tables); i++) {
		for (const struct subcommand *row = tables[i]; row->name; row++) {
			if (strcmp(row->name, argv[0]) != 0)
				continue;
			if (!help)
				return (int)row->run(&options, count, argv);
			printf("usage: flipbook %s %s\n", row->name, row->arguments);
			return STATUS_DONE;
		}
	}
	complain("unknown subcommand");
	return STATUS_WRONG_CALL;
}
