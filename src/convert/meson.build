convert_deps = [headers['convert'], programme_dep]
convert_kernel_lib = static_library('convert-kernel', 'convert_kernel.cpp',
  dependencies: convert_deps,
  kwargs: interleaved_library,
)
convert_lib = static_library('convert',
  'band_converter.cpp',
  'code_writer.cpp',
  'light_change.cpp',
  'picture_converter.cpp',
  'signal_curve.cpp',
  'tone_curve.cpp',
  cpp_args: vectorise_args,
  dependencies: convert_deps,
  kwargs: private_library,
)
softener_lib = static_library('softener', 'softener.cpp', 'source_peak.cpp',
  dependencies: convert_deps,
  override_options: quick_to_compile,
  kwargs: private_library,
)
convert_dep = declare_dependency(
  link_with: [convert_lib, convert_kernel_lib, softener_lib],
  dependencies: convert_deps,
)
