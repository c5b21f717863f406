# The codec compiles this into its library, for GIF's plain text.
bitmap_font_source = files('bitmap.c')

# Loaded at run time, and only to draw text.
freetype = dependency('freetype2', include_type: 'system')
font_dependencies = [
	common,
	freetype.partial_dependency(compile_args: true),
	cc.find_library('dl', required: false),
]
font = declare_dependency(
	link_with: static_library(
		'font',
		bitmap_font_source,
		'outline.c',
		dependencies: font_dependencies,
	),
	dependencies: font_dependencies,
)
