engine_tests = executable('engine-tests', 'settings_test.cpp',
  dependencies: [engine_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
)
test('engine', engine_tests, kwargs: gtest)
