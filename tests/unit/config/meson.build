config_fixture = static_library('config-fixture', 'fixture.c', dependencies: [config, cmocka])
foreach name : [
	'conf-values',
	'conf-schedules',
	'conf-syntax',
	'conf-sources',
	'conf-set',
	'conf-shipped',
	'spelling',
]
	test(
		name,
		executable(
			'test-' + name,
			'test-@0@.c'.format(name),
			c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
			link_with: config_fixture,
			dependencies: [config, cmocka],
		),
		suite: 'config',
		protocol: 'tap',
		env: unit_env,
	)
endforeach
