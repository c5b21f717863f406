codec_properties = static_library('properties', 'properties.c', dependencies: gif)
executable('digest', 'digest.c', link_with: codec_properties, dependencies: gif)
