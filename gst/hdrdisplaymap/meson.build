plugins += shared_module('gsthdrdisplaymap',
  'buffer_mapper.cpp',
  'gsthdrdisplaymap.cpp',
  'map_settings.cpp',
  dependencies: [common_dep, display_dep],
  kwargs: plugin,
)
