subdir('base')
subdir('config')
subdir('control')
subdir('display')
subdir('player')
subdir('render')
subdir('boot')

flipbookd = executable(
	'flipbookd',
	files(
		'boot-host.c',
		'calendar.c',
		'commands/dispatch.c',
		'commands/forecast.c',
		'commands/pending.c',
		'commands/play.c',
		'commands/screenshot.c',
		'commands/status.c',
		'commands/transport.c',
		'daemon.c',
		'events.c',
		'main.c',
		'options.c',
		'outputs.c',
		'overlay.c',
		'quit.c',
		'service.c',
		'settings.c',
		'stage/channel.c',
		'stage/orders.c',
		'stage/pipeline.c',
		'stage/programme.c',
		'stage/screen.c',
		'stage/seat.c',
		'stage/stage.c',
	),
	dependencies: [base, boot, config, control, display, player, render],
	install: true,
)

# A daemon that has not been installed finds its animation beside itself.
configure_file(input: '../conf/default.gif', output: 'default.gif', copy: true)
