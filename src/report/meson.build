# What only the command needs: reading logs, and the outputs. Writing the log is in the core.

fs = import('fs')
page_parts = configure_file(input: 'page/page_parts.h.in', output: 'page_parts.h', configuration: {
  'HTML': fs.read('page/page.html'),
  'CSS': fs.read('page/page.css'),
  'JS': fs.read('page/page.js'),
})

report_lib = static_library('report',
  'csv_output.cpp',
  'html_output.cpp',
  'json_output.cpp',
  'json_tree.cpp',
  'line_reader.cpp',
  'log_output.cpp',
  'log_reader.cpp',
  'log_set.cpp',
  'output_file.cpp',
  'phrases.cpp',
  'report.cpp',
  'summary_text.cpp',
  'timeline.cpp',
  dependencies: json_dep,
  kwargs: private_library,
)

report_dep = declare_dependency(link_with: report_lib, dependencies: core_dep)
