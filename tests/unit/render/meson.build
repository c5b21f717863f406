render_fixture = declare_dependency(
	link_with: static_library('fixture', 'fixture.c', dependencies: render),
	dependencies: render,
)

foreach name : ['damage', 'format', 'overlay', 'placement', 'scaling']
	test(
		name,
		executable(
			'test-' + name,
			'test-@0@.c'.format(name),
			dependencies: [render_fixture, cmocka],
			link_args: name == 'overlay' ? '-Wl,--wrap=dlopen' : [],
		),
		suite: 'render',
		protocol: 'tap',
		env: unit_env,
		timeout: 120,
	)
endforeach
