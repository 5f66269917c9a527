plugins += shared_module('gsthdrdisplaymap',
  'buffer_mapper.cpp',
  'gsthdrdisplaymap.cpp',
  'map_settings.cpp',
  dependencies: [common_dep, display_dep],
  override_options: quick_to_compile,
  kwargs: plugin,
)
