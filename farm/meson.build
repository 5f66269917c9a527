farm_module_dir = get_option('prefix') / get_option('datadir') / meson.project_name()

farm_command = configure_file(
  input: 'hdrbrightness-farm',
  output: 'hdrbrightness-farm',
  configuration: {
    'BIN_DIR': get_option('prefix') / get_option('bindir'),
    'MODULE_DIR': farm_module_dir,
  },
  install_dir: get_option('bindir'),
  install_mode: 'rwxr-xr-x',
)
install_man('hdrbrightness-farm.1')
subdir('hdrbrightness_farm')
