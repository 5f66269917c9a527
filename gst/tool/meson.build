subdir('monitor')
subdir('pictures')
subdir('scan')

# Apart from config.h, so that a new prefix rebuilds the command and not the plugins.
configure_file(output: 'install_folders.h', configuration: {
  'BIN_DIR': '"@0@"'.format(get_option('prefix') / get_option('bindir')),
  'PLUGIN_DIR': '"@0@"'.format(get_option('prefix') / get_option('libdir') / 'gstreamer-1.0'),
})

command = executable('hdrbrightness',
  'console.cpp',
  'demo_command.cpp',
  'main.cpp',
  'measuring_options.cpp',
  'option_parser.cpp',
  'output_options.cpp',
  'overwrite_guard.cpp',
  'own_plugins.cpp',
  'pipeline.cpp',
  'playlist_command.cpp',
  'preview.cpp',
  'progress_bar.cpp',
  'report_command.cpp',
  'results.cpp',
  'scan_command.cpp',
  'signals.cpp',
  'video_writer.cpp',
  'viewing_chain.cpp',
  monitor_sources,
  pictures_sources,
  scan_sources,
  dependencies: [demo_dep, metrics_deps, picture_buffer_dep, scan_dep],
  override_options: quick_to_compile,
  install: true,
)
install_man('hdrbrightness.1')
install_data('completion.bash', rename: 'hdrbrightness',
  install_dir: get_option('datadir') / 'bash-completion/completions')
