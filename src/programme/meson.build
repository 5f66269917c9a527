programme_deps = [headers['programme'], headers['frame-light'], pixels_dep]
programme_lib = static_library('programme',
  'active_picture.cpp',
  'adaptation.cpp',
  'breaches.cpp',
  'cadence.cpp',
  'cuts.cpp',
  'figures.cpp',
  'jumps.cpp',
  'level_histogram.cpp',
  'limits.cpp',
  'programme.cpp',
  'shots.cpp',
  'summary.cpp',
  dependencies: programme_deps,
  override_options: quick_to_compile,
  kwargs: private_library,
)
programme_dep = declare_dependency(link_with: programme_lib, dependencies: programme_deps)
