elements_bench = executable('elements-bench', 'elements_bench.cpp', 'frames.cpp', 'trials.cpp',
  include_directories: test_include,
  dependencies: [common_dep, demo_dep, measure_dep, check_dep],
  build_by_default: false,
)
benchmark('elements', elements_bench, env: test_env, depends: plugins, timeout: 0, verbose: true)
benchmark('command', python, args: files('command_bench.py'), env: test_env, depends: plugins + command,
  timeout: 0, verbose: true)
