engine_tests = executable('engine-tests', 'settings_test.cpp',
  dependencies: [engine_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
)
test('engine', engine_tests, kwargs: gtest)

test('scan-log', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'scan-log.xml', meson.current_source_dir()],
  env: test_env,
  depends: plugins + command,
  timeout: 900,
  suite: 'unsanitized',
)
