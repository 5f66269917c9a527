# Without libFuzzer, so that every build replays the seeds, and the sanitized one under its checks.
fuzz_replay = executable('fuzz-replay',
  'containers_target.cpp',
  'hls_target.cpp',
  'limits_target.cpp',
  'lists_target.cpp',
  'log_target.cpp',
  'mpd_target.cpp',
  'nal_units_target.cpp',
  'times_target.cpp',
  'transport_target.cpp',
  'replay.cpp',
  dependencies: [input_dep, report_dep],
  kwargs: test_program,
)

test('fuzz-seeds', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'fuzz-seeds.xml',
    files('test_replay.py')],
  env: test_env,
  depends: fuzz_replay,
  timeout: 900,
)
