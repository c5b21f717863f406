foreach name : ['command', 'connection', 'reader', 'words']
	test(
		name,
		executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [control, cmocka]),
		suite: 'control',
		protocol: 'tap',
		env: unit_env,
	)
endforeach

test(
	'save',
	executable('test-save', 'test-save.c', '../../../cli/save.c', dependencies: [common, cmocka]),
	suite: 'control',
	protocol: 'tap',
	env: unit_env,
)
