signal_tests = executable('signal-tests', 'bitstream_test.cpp', 'hdrsignal_test.cpp',
  dependencies: [element_test_dep, bitstream_dep],
  kwargs: test_program,
)
test('signal', signal_tests, env: test_env, depends: plugins, kwargs: gtest)

test('signal-decoded', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'signal-decoded.xml',
    meson.current_source_dir()],
  env: test_env,
  depends: plugins,
  timeout: 900,
  suite: 'unsanitized',
)
