unit_tests = executable('unit-tests',
  'kernel_test.cpp',
  'known_values_test.cpp',
  'metrics_test.cpp',
  'programme_test.cpp',
  'transfer_test.cpp',
  'worker_pool_test.cpp',
  dependencies: [measure_dep, record_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
)
test('unit', unit_tests, kwargs: gtest)
