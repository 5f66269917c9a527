element_tests = executable('element-tests',
  'clip_metrics_test.cpp',
  'colorimetry_test.cpp',
  'formats_test.cpp',
  'harmless_test.cpp',
  'junctions_test.cpp',
  'log_test.cpp',
  'messages_test.cpp',
  'timing_test.cpp',
  dependencies: [element_test_dep, json_dep],
  kwargs: pixel_test_program,
)
test('elements', element_tests, env: test_env, depends: plugins, priority: 1, kwargs: gtest)
