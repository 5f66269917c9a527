configure_file(
  input: 'hdrbrightness-monitor@.service.in',
  output: 'hdrbrightness-monitor@.service',
  configuration: {'BIN_DIR': get_option('prefix') / get_option('bindir')},
  install_dir: 'lib/systemd/system',
)
install_data('alerts.yml', 'alerts_test.yml', 'channel.env',
  install_dir: get_option('datadir') / meson.project_name(),
)
