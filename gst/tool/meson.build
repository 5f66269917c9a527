subdir('scan')

command = executable('hdrbrightness',
  'console.cpp',
  'demo.cpp',
  'main.cpp',
  'options.cpp',
  'own_plugins.cpp',
  'pipeline.cpp',
  'preview.cpp',
  'video_writer.cpp',
  scan_sources,
  dependencies: [common_dep, demo_dep, measure_dep, report_dep, scan_deps],
  install: true,
)
install_man('hdrbrightness.1')
