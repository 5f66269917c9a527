common_deps = [headers['engine'], record_dep, gst_deps]
common_lib = static_library('common',
  'converted_output.cpp',
  'faults.cpp',
  'mapped_picture.cpp',
  'mapped_planes.cpp',
  'meta.cpp',
  'shared_buffer.cpp',
  'structures.cpp',
  'template_caps.cpp',
  'video_stream.cpp',
  include_directories: [gst_include, public_include],
  dependencies: common_deps,
  gnu_symbol_visibility: 'inlineshidden',
  override_options: quick_to_compile,
  pic: true,
)
common_dep = declare_dependency(
  include_directories: [gst_include, public_include],
  link_with: common_lib,
  dependencies: common_deps,
)
