libdrm = dependency('libdrm', version: '>=2.4.112', include_type: 'system')
libudev = dependency('libudev')

display_dependencies = [base, libdrm, libudev]
display = declare_dependency(
	link_with: static_library(
		'display',
		files(
			'cells.c',
			'describe.c',
			'display.c',
			'fbdev-device.c',
			'fbdev-format.c',
			'fbdev-output.c',
			'fbdev.c',
			'firmware.c',
			'hardware.c',
			'holder.c',
			'keyboard.c',
			'node-list.c',
			'node.c',
			'output.c',
			'terminal.c',
			'tty.c',
			'uevent.c',
			'virtual.c',
			'vt.c',
			'kms/atomic.c',
			'kms/buffer.c',
			'kms/card.c',
			'kms/head.c',
			'kms/keep.c',
			'kms/layout.c',
			'kms/legacy.c',
			'kms/mode.c',
			'kms/pipe.c',
			'kms/route.c',
		),
		c_args: '-DLIBDRM_VERSION="@0@"'.format(libdrm.version()),
		dependencies: display_dependencies,
	),
	dependencies: display_dependencies,
)
