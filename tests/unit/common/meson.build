foreach name : ['text']
	test(
		name,
		executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [common, cmocka]),
		suite: 'common',
		protocol: 'tap',
		env: unit_env,
	)
endforeach
