convert_core_tests = executable('convert-core-tests', 'picture_converter_test.cpp', 'softener_test.cpp',
  dependencies: [convert_dep, measure_dep, gtest_deps, gtest_main_dep],
  kwargs: pixel_test_program,
)
test('convert-core', convert_core_tests, kwargs: gtest)
