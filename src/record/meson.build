record_deps = [headers['record'], programme_dep]
record_lib = static_library('record',
  'byte_reader.cpp',
  'event_fields.cpp',
  'field_access.cpp',
  'fields.cpp',
  'json.cpp',
  'keep_file.cpp',
  'line_reader.cpp',
  'log_file.cpp',
  'log_format.cpp',
  'log_reader.cpp',
  'log_recorder.cpp',
  'log_writer.cpp',
  'timecode.cpp',
  dependencies: [record_deps, json_dep, zlib_dep],
  kwargs: private_library,
)
record_dep = declare_dependency(link_with: record_lib, dependencies: record_deps)
