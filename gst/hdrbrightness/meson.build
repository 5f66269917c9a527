plugins += shared_module('gsthdrbrightness',
  'gsthdrbrightness.cpp',
  'meter_element.cpp',
  'meter_properties.cpp',
  'upstream.cpp',
  dependencies: [common_dep, engine_dep],
  override_options: quick_to_compile,
  kwargs: plugin,
)
