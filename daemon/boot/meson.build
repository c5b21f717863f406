boot_dependencies = [base, plymouth_protocol]
boot = declare_dependency(
	link_with: static_library(
		'boot',
		files(
			'agent.c',
			'boot.c',
			'console.c',
			'dialog.c',
			'line.c',
			'plymouth-server.c',
			'switch-root.c',
		),
		dependencies: boot_dependencies,
	),
	dependencies: boot_dependencies,
)
