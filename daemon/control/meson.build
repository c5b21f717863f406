control_dependencies = [base, gif]
control = declare_dependency(
	link_with: static_library(
		'control',
		files('access.c', 'client.c', 'control.c', 'listener.c', 'reader.c', 'request.c'),
		dependencies: control_dependencies,
	),
	dependencies: control_dependencies,
)
