common = declare_dependency(
	link_with: static_library(
		'common',
		files('error.c', 'file.c', 'json.c', 'spelling.c', 'text.c', 'version.c'),
		include_directories: root_include,
		dependencies: cjson,
	),
	include_directories: root_include,
	dependencies: cjson,
)
