cli_sources += files(
	'connection.c',
	'fields.c',
	'metrics.c',
	'outputs-verbose.c',
	'outputs.c',
	'remote.c',
	'request.c',
	'schedule.c',
	'status.c',
)
