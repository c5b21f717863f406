plymouth_protocol = declare_dependency(
	link_with: static_library('plymouth-protocol', 'protocol.c', include_directories: root_include),
	include_directories: root_include,
)
