record_deps = [headers['record'], programme_dep]
record_lib = static_library('record',
  'fields.cpp',
  'json_text.cpp',
  'json_tree.cpp',
  'line_reader.cpp',
  'log_format.cpp',
  'log_reader.cpp',
  'log_writer.cpp',
  dependencies: [record_deps, json_dep],
  kwargs: private_library,
)
record_dep = declare_dependency(link_with: record_lib, dependencies: record_deps)
