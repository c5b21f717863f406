cli_sources += files('subcommands.c')
