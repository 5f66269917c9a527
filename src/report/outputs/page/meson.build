# The scripts share one scope, and each may use those before it.
page_script = '"use strict";\n'
foreach name : ['data', 'words', 'pen', 'time_axis', 'chart', 'strip', 'distribution', 'lists', 'controls']
  page_script += fs.read('script' / name + '.js')
endforeach

configure_file(input: 'page_parts.h.in', output: 'page_parts.h', configuration: {
  'HTML': fs.read('page.html'),
  'CSS': fs.read('page.css'),
  'JS': page_script,
})
page_include = include_directories('.')
page_sources = files(
  'chart_data.cpp',
  'checks_section.cpp',
  'findings_section.cpp',
  'html_output.cpp',
  'junctions_section.cpp',
  'markup.cpp',
  'picture_places.cpp',
  'picture_set.cpp',
  'shots_section.cpp',
)
