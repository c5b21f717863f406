cli_sources += files('install.c')
