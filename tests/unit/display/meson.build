kms_rig = files('fake-card.c', 'fake-objects.c', 'kms-rig.c', 'viewer.c')
foreach name, helpers : {
	'fbdev': [],
	'flips': kms_rig,
	'monitors': kms_rig,
	'terminal': files('viewer.c'),
}
	test(
		name,
		executable(
			'test-' + name,
			'test-@0@.c'.format(name),
			helpers,
			dependencies: [display, cmocka],
			link_args: name in ['flips', 'monitors'] ? ['-Wl,--wrap=mmap64'] : [],
		),
		suite: 'display',
		protocol: 'tap',
		env: unit_env,
		timeout: 120,
	)
endforeach

test(
	'panning',
	executable(
		'test-panning',
		'test-panning.c',
		'viewer.c',
		dependencies: [display, cmocka],
		link_args: '-Wl,--wrap=ioctl',
	),
	suite: 'display',
	protocol: 'tap',
	env: unit_env,
)
