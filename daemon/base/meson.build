base_dependencies = [common, libevent, threads]
base = declare_dependency(
	link_with: static_library(
		'base',
		files('acceptor.c', 'job.c', 'log.c', 'path-watch.c', 'service.c', 'timer.c'),
		dependencies: base_dependencies,
	),
	dependencies: base_dependencies,
)
