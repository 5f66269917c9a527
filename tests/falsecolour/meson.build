falsecolour_tests = executable('falsecolour-tests', 'falsecolour_test.cpp',
  dependencies: element_test_dep,
  kwargs: pixel_test_program,
)
test('falsecolour', falsecolour_tests, env: test_env, depends: plugins, kwargs: gtest)
