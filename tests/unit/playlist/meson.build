# Its objects take the place of the libraries' timers, jobs and media_open().
playlist_rig = declare_dependency(
	link_whole: static_library('playlist-rig', 'rig.c', dependencies: [playlist, cmocka]),
	link_with: config_fixture,
	link_args: '-Wl,--wrap=clock_gettime',
)

foreach name, extra : {
	'cursor': playlist_rig,
	'order': [],
	'scan': [],
	'schedule': declare_dependency(link_with: config_fixture),
	'wall': [],
}
	test(
		name,
		executable(
			'test-' + name,
			'test-@0@.c'.format(name),
			dependencies: [extra, playlist, cmocka],
		),
		suite: 'playlist',
		protocol: 'tap',
		env: unit_env,
	)
endforeach
