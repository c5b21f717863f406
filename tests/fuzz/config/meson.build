executable('fuzz-conf', 'fuzz-conf.c', dependencies: config, link_args: '-fsanitize=fuzzer')
executable(
	'fuzz-schedule',
	'fuzz-schedule.c',
	'../../../daemon/playlist/when.c',
	dependencies: config,
	link_args: '-fsanitize=fuzzer',
)
