media_dependencies = [common, gif]
media = declare_dependency(
	link_with: static_library(
		'media',
		files('gif.c', 'media.c', 'open.c'),
		dependencies: media_dependencies,
	),
	dependencies: media_dependencies,
)
