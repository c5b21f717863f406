libdrm = dependency('libdrm', version: '>=2.4.108', include_type: 'system')
libudev = dependency('libudev')

display_dependencies = [base, libdrm, libudev]
display = declare_dependency(
	link_with: static_library(
		'display',
		files(
			'describe.c',
			'display.c',
			'hardware.c',
			'output.c',
			'virtual.c',
		),
		dependencies: display_dependencies,
	),
	dependencies: display_dependencies,
)
