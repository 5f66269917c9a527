python_exports = meson.current_source_dir() / 'engine/exports.map'
python_sources = files(
  'engine/meter_binding.cpp',
  'engine/module.cpp',
  'engine/report_binding.cpp',
  'engine/values.cpp',
)
# With this folder on PYTHONPATH, the module runs without being installed.
python_build_dir = meson.current_build_dir()
subdir('hdrbrightness')
