convert_tests = executable('convert-tests', 'hdrconvert_test.cpp',
  dependencies: [element_test_dep, dependency('gstreamer-controller-1.0', include_type: 'system')],
  kwargs: pixel_test_program,
)
test('convert', convert_tests, env: test_env, depends: plugins, kwargs: gtest)
test('convert-pipelines', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'convert-pipelines.xml', meson.current_source_dir()],
  env: test_env,
  depends: plugins + command,
  timeout: 900,
  suite: 'unsanitized',
)
