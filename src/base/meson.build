base_deps = [headers['base'], fmt_dep, threads_dep]
base_lib = static_library('base',
  'field.cpp',
  'number_text.cpp',
  'terminal_text.cpp',
  'text.cpp',
  'worker_pool.cpp',
  dependencies: base_deps,
  kwargs: private_library,
)
base_dep = declare_dependency(link_with: base_lib, dependencies: base_deps)
