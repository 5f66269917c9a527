drawing_deps = [
  dependency('cairo', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
]

panel_deps = [headers['panel'], programme_dep, drawing_deps]
panel_lib = static_library('panel',
  'canvas.cpp',
  'code_layer.cpp',
  'indicators.cpp',
  'legend.cpp',
  'palette.cpp',
  'panel.cpp',
  'placement.cpp',
  'scales.cpp',
  'stroke_font.cpp',
  'text_renderer.cpp',
  cpp_args: vectorise_args,
  dependencies: panel_deps,
  kwargs: private_library,
)
panel_dep = declare_dependency(link_with: panel_lib, dependencies: panel_deps)
