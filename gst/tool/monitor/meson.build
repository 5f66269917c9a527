feed_clock_source = files('feed_clock.cpp')
monitor_sources = feed_clock_source + files(
  'channel.cpp',
  'feed.cpp',
  'journal.cpp',
  'metrics_server.cpp',
  'monitor_command.cpp',
)
prometheus_dep = dependency('prometheus-cpp-pull', include_type: 'system')
