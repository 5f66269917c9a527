feed_clock_source = files('feed_clock.cpp')
monitor_sources = feed_clock_source + files(
  'channel.cpp',
  'feed.cpp',
  'journal.cpp',
  'metrics_server.cpp',
  'monitor_command.cpp',
)
metrics_deps = [
  dependency('libmicrohttpd', version: '>= 0.9.71', include_type: 'system'),
  dependency('prometheus-cpp-core', include_type: 'system'),
]
