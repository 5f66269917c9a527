# The Meter needs no FFmpeg. What reads files for it is in scan/.
engine_deps = [headers['engine'], measure_dep, record_dep]
engine_lib = static_library('engine',
  'flash_meter.cpp',
  'measuring_plan.cpp',
  'meter.cpp',
  'picture_meter.cpp',
  'setting_table.cpp',
  'setting_text.cpp',
  dependencies: engine_deps,
  override_options: quick_to_compile,
  kwargs: private_library,
)
engine_dep = declare_dependency(link_with: engine_lib, dependencies: engine_deps)
