programme_tests = executable('programme-tests',
  'events_test.cpp',
  'log_writer_test.cpp',
  dependencies: [record_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
)
test('programme', programme_tests, kwargs: gtest)
