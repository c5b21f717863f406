playlist_dependencies = [base, config, media]
playlist = declare_dependency(
	link_with: static_library(
		'playlist',
		files(
			'calendar.c',
			'cursor-current.c',
			'cursor-jobs.c',
			'cursor-search.c',
			'cursor.c',
			'listing.c',
			'order.c',
			'overrides.c',
			'playlist.c',
			'problems.c',
			'scan.c',
			'schedule.c',
			'wall.c',
			'warnings-files.c',
			'warnings-schedule.c',
			'when.c',
		),
		dependencies: playlist_dependencies,
	),
	dependencies: playlist_dependencies,
)
