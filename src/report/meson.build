subdir('outputs/page')

report_deps = [headers['report'], record_dep]
report_lib = static_library('report',
  'log_set.cpp',
  'phrases.cpp',
  'report.cpp',
  'summary_text.cpp',
  'timeline.cpp',
  'outputs/csv_output.cpp',
  'outputs/html_output.cpp',
  'outputs/json_output.cpp',
  'outputs/log_output.cpp',
  'outputs/output_file.cpp',
  include_directories: page_include,
  dependencies: report_deps,
  kwargs: private_library,
)
report_dep = declare_dependency(link_with: report_lib, dependencies: report_deps)
