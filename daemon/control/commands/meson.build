commands_dependencies = [control, player]
commands = declare_dependency(
	link_with: static_library(
		'commands',
		files(
			'dispatch.c',
			'events.c',
			'explain.c',
			'move.c',
			'pending.c',
			'play.c',
			'schedule.c',
			'screenshot.c',
			'settings.c',
			'socket.c',
			'status.c',
			'warnings.c',
		),
		dependencies: commands_dependencies,
	),
	dependencies: commands_dependencies,
)
