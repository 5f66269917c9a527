programme_deps = [headers['programme'], headers['frame-light'], pixels_dep]
programme_lib = static_library('programme',
  'active_picture.cpp',
  'adaptation.cpp',
  'cadence.cpp',
  'level_histogram.cpp',
  'programme.cpp',
  'summary.cpp',
  dependencies: programme_deps,
  kwargs: private_library,
)
programme_dep = declare_dependency(link_with: programme_lib, dependencies: programme_deps)
