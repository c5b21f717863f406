scdoc = find_program('scdoc', required: get_option('man-pages'), native: true)
if scdoc.found()
	foreach page : ['flipbook.1', 'flipbook.conf.5', 'flipbookd.8']
		custom_target(
			page,
			input: page + '.scd',
			output: page,
			command: scdoc,
			feed: true,
			capture: true,
			install: true,
			install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
		)
	endforeach
endif
