soak_tests = executable('soak-tests', 'soak_test.cpp',
  dependencies: element_test_dep,
  kwargs: test_program,
)
test('soak', soak_tests, env: test_env, depends: plugins, protocol: 'gtest', timeout: 0, suite: 'unsanitized')
