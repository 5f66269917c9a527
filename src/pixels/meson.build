# For kernels with long chains of steps. GCC otherwise emits one channel's chain whole before the
# next, and the processor waits on it.
interleaved_library = highway_library
if get_option('b_sanitize') == 'none'
  interleaved_library += {'cpp_args': cpp.get_supported_arguments('-fschedule-insns', '-fsched-pressure')}
endif

pixels_deps = [headers['pixels'], colour_dep, highway_dep]
instruction_set_lib = static_library('instruction-set', 'instruction_set.cpp',
  dependencies: pixels_deps,
  kwargs: highway_library,
)
pixels_lib = static_library('pixels',
  'float_row.cpp',
  'light_model.cpp',
  'ootf_gain.cpp',
  'piecewise_curve.cpp',
  'point_sampler.cpp',
  'polynomial_fit.cpp',
  'prefetch.cpp',
  'rgb_conversion.cpp',
  'row_writer.cpp',
  'strip_reader.cpp',
  cpp_args: vectorise_args,
  dependencies: pixels_deps,
  kwargs: private_library,
)
pixels_dep = declare_dependency(link_with: [pixels_lib, instruction_set_lib], dependencies: pixels_deps)
