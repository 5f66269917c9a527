measure_deps = [headers['measure'], pixels_dep]
kernel_lib = static_library('kernel', 'kernel.cpp', dependencies: measure_deps, kwargs: highway_library)
measure_lib = static_library('measure',
  'dark_edges.cpp',
  'frame_meter.cpp',
  'luminance_histogram.cpp',
  'metrics.cpp',
  'reference.cpp',
  dependencies: measure_deps,
  kwargs: private_library,
)
measure_dep = declare_dependency(link_with: [measure_lib, kernel_lib], dependencies: measure_deps)
