check_dep = dependency('gstreamer-check-1.0', include_type: 'system', required: get_option('tests'))
elements_bench = executable('elements-bench', 'bench/frames.cpp', 'bench/trials.cpp', 'bench/elements_bench.cpp',
  dependencies: [common_dep, check_dep])
