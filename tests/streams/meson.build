test('streams-units', executable('streams-tests', 'cues_test.cpp', 'playlist_parsers_test.cpp',
  dependencies: [input_dep, gtest_deps, gtest_main_dep],
  kwargs: test_program,
), kwargs: gtest)

test('streams', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'streams.xml',
    files('test_joins.py', 'test_hls.py', 'test_dash.py', 'test_fetching.py', 'test_scte35.py')],
  # The command loads other people's decoders, which leak.
  env: test_env + {'ASAN_OPTIONS': 'detect_leaks=0'},
  depends: plugins + command,
  timeout: 900,
  priority: 1,
)

# These load the plugins into Python, or weigh the memory.
test('streams-unsanitized', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'streams-unsanitized.xml',
    files('test_cue_events.py', 'test_long_runs.py')],
  env: test_env,
  depends: plugins + command,
  timeout: 900,
  suite: 'unsanitized',
)
