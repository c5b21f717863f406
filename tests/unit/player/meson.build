foreach name : ['order', 'playback', 'scan', 'timeline', 'wall']
	test(
		name,
		executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [player, cmocka]),
		suite: 'player',
		protocol: 'tap',
		env: unit_env,
	)
endforeach
