elements_bench = executable('elements-bench',
  'baseline.cpp',
  'elements_bench.cpp',
  'figures.cpp',
  'frames.cpp',
  'trials.cpp',
  cpp_args: [
    '-DBASELINE_SCRIPT="@0@"'.format(meson.current_source_dir() / 'build_baseline.sh'),
    '-DBASELINE_FOLDER="@0@"'.format(meson.current_build_dir() / 'release-0.2.0'),
  ],
  include_directories: test_include,
  dependencies: [common_dep, demo_dep, measure_dep, check_dep],
  build_by_default: false,
  override_options: ['debug=false'],
)
benchmark('elements', elements_bench, env: test_env, depends: plugins, timeout: 0, verbose: true)
benchmark('command', python, args: files('command_bench.py'), env: test_env, depends: plugins + command,
  timeout: 0, verbose: true)
if builds_python
  benchmark('python', python, args: files('python_bench.py'), env: test_env,
    depends: plugins + python_module, timeout: 0, verbose: true)
endif
