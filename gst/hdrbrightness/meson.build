plugins += shared_module('gsthdrbrightness',
  'buffer_meter.cpp',
  'element_log.cpp',
  'gsthdrbrightness.cpp',
  'meter.cpp',
  'meter_settings.cpp',
  dependencies: [common_dep, measure_dep],
  kwargs: plugin,
)
