test('videosrc-units', executable('videosrc-tests',
  'ffmpeg_log_test.cpp', 'location_test.cpp', 'secrets_test.cpp', 'truncation_test.cpp',
  dependencies: [input_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
), kwargs: gtest)

test('inputs', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'inputs.xml',
    files('test_tags.py', 'test_formats.py', 'test_locations.py', 'test_time.py',
      'test_joined.py', 'test_stills.py', 'test_described.py', 'test_feeds.py')],
  # The command loads other people's decoders, which leak.
  env: test_env + {'ASAN_OPTIONS': 'detect_leaks=0'},
  depends: plugins + command,
  timeout: 900,
  priority: 1,
)

# These load the plugins into Python, which has no sanitizer's runtime.
test('videosrc', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'videosrc.xml',
    files('test_element.py', 'test_live.py')],
  env: test_env,
  depends: plugins + command,
  timeout: 900,
  priority: 1,
  suite: 'unsanitized',
)
