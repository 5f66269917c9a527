measure_deps = [headers['measure'], pixels_dep]
kernel_lib = static_library('kernel', 'kernel.cpp', dependencies: measure_deps, kwargs: highway_library)
measure_lib = static_library('measure',
  'band_meter.cpp',
  'dark_edges.cpp',
  'frame_meter.cpp',
  'light_histogram.cpp',
  'lit_bars.cpp',
  'metrics.cpp',
  'picture_change.cpp',
  'reference.cpp',
  'viewing_weight.cpp',
  cpp_args: vectorise_args,
  dependencies: measure_deps,
  kwargs: private_library,
)
measure_dep = declare_dependency(link_with: [measure_lib, kernel_lib], dependencies: measure_deps)
