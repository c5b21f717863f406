foreach name : ['gif', 'rewrite']
	executable(
		'fuzz-' + name,
		files('fuzz-@0@.c'.format(name), '../../unit/codec/properties.c'),
		dependencies: gif,
		link_args: '-fsanitize=fuzzer',
	)
endforeach
