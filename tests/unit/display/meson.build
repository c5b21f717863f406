kms_rig = {
	'sources': files(
		'fake-buffers.c',
		'fake-card.c',
		'fake-commits.c',
		'fake-objects.c',
		'kms-rig.c',
		'viewer.c',
	),
	'link_args': ['-Wl,--wrap=mmap64,--wrap=mmap'],
}
foreach name, rig : {
	'console': kms_rig,
	'fbdev': {},
	'flips': kms_rig,
	'handover': kms_rig + {'link_args': kms_rig['link_args'] + ['-Wl,--wrap=holder_start']},
	'memory': kms_rig,
	'monitors': kms_rig,
	'search': kms_rig,
	'terminal': {'sources': files('viewer.c')},
	'verbose': kms_rig,
}
	test(
		name,
		executable(
			'test-' + name,
			'test-@0@.c'.format(name),
			rig.get('sources', []),
			dependencies: [display, cmocka],
			link_args: rig.get('link_args', []),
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
