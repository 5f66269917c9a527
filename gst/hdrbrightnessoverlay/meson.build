plugins += shared_module('gsthdrbrightnessoverlay',
  'blending.cpp',
  'gsthdrbrightnessoverlay.cpp',
  'overlay.cpp',
  'overlay_settings.cpp',
  dependencies: [common_dep, panel_dep],
  kwargs: plugin,
)
