# The loop from a file or a feed, through a Meter, to a report.
scan_deps = [engine_dep, input_dep, report_dep]
scan_lib = static_library('scan', 'reader_frames.cpp', 'scan.cpp',
  dependencies: scan_deps,
  override_options: quick_to_compile,
  kwargs: private_library,
)
scan_dep = declare_dependency(link_with: scan_lib, dependencies: scan_deps)
