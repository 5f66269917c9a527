configure_file(input: 'page_parts.h.in', output: 'page_parts.h', configuration: {
  'HTML': fs.read('page.html'),
  'CSS': fs.read('page.css'),
  'JS': fs.read('page.js'),
})
page_include = include_directories('.')
page_sources = files('html_output.cpp')
