# C++ without GStreamer or GLib.

src_include = include_directories('.')
private_library = {
  'include_directories': src_include,
  'gnu_symbol_visibility': 'inlineshidden',
  'pic': true,
}

# For plain loops over rows, which GCC leaves scalar at -O2.
vectorise_args = cpp.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic')

# Highway includes a kernel's file once for each target, which a unity build would break.
highway_library = private_library + {'dependencies': highway_dep, 'override_options': ['unity=off']}
if get_option('b_sanitize').contains('address')
  # On inlined vector code these checks take many minutes to compile. Every access is still checked.
  highway_library += {'cpp_args': [
    '-fno-sanitize-address-use-after-scope',
    '-fno-sanitize=null,alignment,object-size,pointer-overflow,vptr',
  ]}
endif
kernel_lib = static_library('kernel',
  'measure/instruction_set.cpp',
  'measure/kernel.cpp',
  kwargs: highway_library,
)

core_lib = static_library('core',
  'colour/barten.cpp',
  'colour/encoding.cpp',
  'colour/primaries.cpp',
  'colour/resolve.cpp',
  'colour/transfer.cpp',
  'demo/demo_programme.cpp',
  'demo/landscape.cpp',
  'measure/dark_edges.cpp',
  'measure/decoding.cpp',
  'measure/frame_meter.cpp',
  'measure/light_model.cpp',
  'measure/luminance_histogram.cpp',
  'measure/metrics.cpp',
  'measure/piecewise_curve.cpp',
  'measure/reference.cpp',
  'measure/worker_pool.cpp',
  'programme/active_picture.cpp',
  'programme/adaptation.cpp',
  'programme/cadence.cpp',
  'programme/level_histogram.cpp',
  'programme/programme.cpp',
  'programme/summary.cpp',
  'report/fields.cpp',
  'report/json_text.cpp',
  'report/log_format.cpp',
  'report/log_writer.cpp',
  'report/number_text.cpp',
  dependencies: [json_dep, threads_dep],
  kwargs: private_library,
)

core_dep = declare_dependency(
  include_directories: src_include,
  link_with: [core_lib, kernel_lib],
  dependencies: threads_dep,
)
