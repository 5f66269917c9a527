plugins += shared_module('gsthdrfalsecolour',
  'buffer_painter.cpp',
  'gsthdrfalsecolour.cpp',
  dependencies: [common_dep, falsecolour_dep, panel_dep],
  kwargs: plugin,
)
