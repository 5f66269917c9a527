colour_deps = [headers['colour'], base_dep]
colour_lib = static_library('colour',
  'encoding.cpp',
  'primaries.cpp',
  'resolve.cpp',
  'stated_colour.cpp',
  'tag_names.cpp',
  'transfer.cpp',
  dependencies: colour_deps,
  kwargs: private_library,
)
colour_dep = declare_dependency(link_with: colour_lib, dependencies: colour_deps)
