subdir('monitor')
subdir('pictures')
subdir('scan')

command = executable('hdrbrightness',
  'console.cpp',
  'demo_command.cpp',
  'main.cpp',
  'option_parser.cpp',
  'options.cpp',
  'output_options.cpp',
  'own_plugins.cpp',
  'pipeline.cpp',
  'playlist_command.cpp',
  'preview.cpp',
  'property_values.cpp',
  'report_command.cpp',
  'scan_command.cpp',
  'video_writer.cpp',
  'viewing_chain.cpp',
  monitor_sources,
  pictures_sources,
  scan_sources,
  dependencies: [common_dep, demo_dep, measure_dep, monitor_deps, report_dep, scan_deps],
  override_options: quick_to_compile,
  install: true,
)
install_man('hdrbrightness.1')
install_data('completion.bash', rename: 'hdrbrightness',
  install_dir: get_option('datadir') / 'bash-completion/completions')
