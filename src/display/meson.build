display_deps = [headers['display'], convert_dep]
map_kernel_lib = static_library('map-kernel', 'map_kernel.cpp',
  dependencies: display_deps,
  kwargs: highway_library,
)
display_lib = static_library('display',
  'band_mapper.cpp',
  'barten.cpp',
  'map_tables.cpp',
  'target_display.cpp',
  cpp_args: vectorise_args,
  dependencies: display_deps,
  kwargs: private_library,
)
display_dep = declare_dependency(link_with: [display_lib, map_kernel_lib], dependencies: display_deps)
