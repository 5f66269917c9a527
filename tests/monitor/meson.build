feed_clock_tests = executable('feed-clock-tests', 'feed_clock_test.cpp', feed_clock_source,
  dependencies: [declare_dependency(include_directories: gst_include), gtest_deps, gtest_main_dep],
  kwargs: test_program,
)
test('feed-clock', feed_clock_tests, kwargs: gtest)

test('monitor', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'monitor.xml', meson.current_source_dir()],
  env: test_env,
  depends: plugins + command,
  timeout: 900,
  priority: 1,
  suite: 'unsanitized',
)
