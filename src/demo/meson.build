demo_deps = [headers['demo'], colour_dep]
demo_lib = static_library('demo',
  'demo_programme.cpp',
  'landscape.cpp',
  dependencies: demo_deps,
  kwargs: private_library,
)
demo_dep = declare_dependency(link_with: demo_lib, dependencies: demo_deps)
