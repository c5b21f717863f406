plymouth_protocol = declare_dependency(
	link_with: static_library('plymouth-protocol', 'protocol.c', include_directories: root_include),
	include_directories: root_include,
)

# Off the PATH, where it would shadow a real one. The hooks and flipbook-plymouth link to it.
executable(
	'plymouth',
	files('arguments.c', 'client.c', 'console-prompt.c'),
	dependencies: [common, plymouth_protocol],
	install: true,
	install_dir: get_option('libexecdir') / 'flipbook',
)
