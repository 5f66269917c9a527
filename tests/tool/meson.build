report_tests = executable('report-tests', 'log_reader_test.cpp',
  cpp_args: '-DFIXTURES="@0@"'.format(meson.current_source_dir() / '../fixtures'),
  dependencies: [report_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
)
test('report', report_tests, kwargs: gtest)

test('command', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'command.xml', meson.current_source_dir()],
  # The command loads other people's decoders, which leak.
  env: test_env + {'ASAN_OPTIONS': 'detect_leaks=0'},
  depends: plugins + command,
  timeout: 1800,
  priority: 2,
)
