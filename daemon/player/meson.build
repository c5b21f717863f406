player_dependencies = [base, config, gif]
player = declare_dependency(
	link_with: static_library(
		'player',
		files(
			'clip.c',
			'deck.c',
			'feed.c',
			'lateness.c',
			'lineup.c',
			'loader.c',
			'order.c',
			'playback.c',
			'problems.c',
			'scan.c',
			'schedule.c',
			'search-jobs.c',
			'search.c',
			'timeline.c',
			'wall.c',
		),
		dependencies: player_dependencies,
	),
	dependencies: player_dependencies,
)
