executable('fuzz-control', 'fuzz-control.c', dependencies: control, link_args: '-fsanitize=fuzzer')
