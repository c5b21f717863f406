config_dependencies = [common, dependency('inih')]
config = declare_dependency(
	link_with: static_library(
		'config',
		files(
			'array.c',
			'assignment.c',
			'builder.c',
			'config.c',
			'encoding.c',
			'ini-file.c',
			'keys.c',
			'load.c',
			'print.c',
			'quote.c',
			'scan.c',
			'span.c',
			'suggest.c',
			'value-keyword.c',
			'value-name.c',
			'value-number.c',
			'value-when.c',
			'value.c',
		),
		dependencies: config_dependencies,
	),
	dependencies: config_dependencies,
)
