display_tests = executable('display-tests', 'target_display_test.cpp', 'displaymap_test.cpp',
  dependencies: [element_test_dep, display_dep],
  kwargs: pixel_test_program,
)
test('display', display_tests, env: test_env, depends: plugins, kwargs: gtest)
