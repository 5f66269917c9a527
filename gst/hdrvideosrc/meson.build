# Apart from the rest, since only these loops touch pixels and are worth optimising fully.
repack_lib = static_library('repack', 'repack.cpp',
  dependencies: [common_dep, input_dep],
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)

# The command uses these too.
picture_buffer_dep = declare_dependency(
  link_with: static_library('picture-buffer', 'picture_caps.cpp', 'pixel_layout.cpp',
    link_with: repack_lib,
    dependencies: [common_dep, input_dep],
    gnu_symbol_visibility: 'inlineshidden',
    override_options: quick_to_compile,
    pic: true,
  ),
  dependencies: [common_dep, input_dep],
)

plugins += shared_module('gsthdrvideosrc',
  'gsthdrvideosrc.cpp',
  'source_settings.cpp',
  'video_source.cpp',
  dependencies: picture_buffer_dep,
  override_options: quick_to_compile,
  kwargs: plugin,
)
