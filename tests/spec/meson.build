spec_tests = executable('spec-tests', 'real_signals_test.cpp', 'specification_test.cpp',
  dependencies: [scan_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
)
test('spec-files', spec_tests, kwargs: gtest)

test('spec', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'spec.xml', meson.current_source_dir()],
  env: test_env,
  depends: plugins + command,
  timeout: 1800,
  suite: 'unsanitized',
)
