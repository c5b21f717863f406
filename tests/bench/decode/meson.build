executable(
	'bench-decode',
	files('giflib.c', 'libavcodec.c', 'main.c', 'stb-image.c'),
	dependencies: [
		common,
		gif,
		libm,
		cc.find_library('gif'),
		dependency('libavcodec'),
		dependency('libavformat'),
		dependency('libavutil'),
	],
)
