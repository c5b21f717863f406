executable('fuzz-conf', 'fuzz-conf.c', dependencies: config, link_args: '-fsanitize=fuzzer')
executable(
	'fuzz-schedule',
	'fuzz-schedule.c',
	'../../../daemon/player/schedule.c',
	dependencies: config,
	link_args: '-fsanitize=fuzzer',
)
