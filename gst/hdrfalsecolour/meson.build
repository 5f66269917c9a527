plugins += shared_module('gsthdrfalsecolour',
  'buffer_painter.cpp',
  'false_colour_settings.cpp',
  'gsthdrfalsecolour.cpp',
  dependencies: [common_dep, falsecolour_dep, panel_dep],
  override_options: quick_to_compile,
  kwargs: plugin,
)
