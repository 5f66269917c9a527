map_kernel_lib = static_library('map-kernel', 'map_kernel.cpp', kwargs: highway_library)

display_lib = static_library('display',
  'device.cpp',
  'map_tables.cpp',
  'row_writer.cpp',
  'tone_curve.cpp',
  cpp_args: vectorise_args,
  kwargs: private_library,
)

display_dep = declare_dependency(link_with: [display_lib, map_kernel_lib], dependencies: core_dep)
