codec_support = static_library(
	'codec-support',
	files('builder.c', 'properties.c'),
	dependencies: [gif, cmocka],
)
executable('digest', 'digest.c', link_with: codec_support, dependencies: gif)

giflib = cc.find_library('gif', required: false, disabler: true)
counted_allocations = declare_dependency(
	link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray',
)

foreach name, extra : {
	'bad-input': [],
	'browser': [],
	'memory': counted_allocations,
	'random': [],
	'spec': [],
	'work': [],
	'writer': giflib,
}
	test(
		name,
		executable(
			'test-' + name,
			'test-@0@.c'.format(name),
			link_with: codec_support,
			dependencies: [gif, cmocka, extra],
		),
		suite: 'codec',
		protocol: 'tap',
		env: unit_env,
		timeout: 120,
	)
endforeach

executable('list-frames', '../../../codec/examples/list-frames.c', dependencies: gif)
