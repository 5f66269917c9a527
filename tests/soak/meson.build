soak_tests = executable('soak-tests', 'soak_test.cpp',
  dependencies: element_test_dep,
  kwargs: pixel_test_program,
)
test('soak', soak_tests, env: test_env, depends: plugins, protocol: 'gtest', timeout: 0, priority: 1,
  suite: 'unsanitized')

test('soak-monitor', python,
  args: pytest_args + ['-s', '--junit-xml', meson.project_build_root() / 'soak-monitor.xml',
    meson.current_source_dir()],
  env: test_env,
  depends: plugins + command,
  timeout: 0,
  suite: 'unsanitized',
)
