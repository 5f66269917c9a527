gtest_deps = [
  dependency('gtest', include_type: 'system', required: get_option('tests')),
  dependency('gmock', include_type: 'system', required: get_option('tests')),
]
gtest_main_dep = dependency('gtest_main', include_type: 'system', required: get_option('tests'))
if not gtest_deps[0].found() or not gtest_deps[1].found()
  subdir_done()
endif

test_include = include_directories('.')
# Fully optimised, or with debug information, tests take far longer to compile than to run.
test_program = {
  'include_directories': test_include,
  'override_options': ['debug=false', 'optimization=' + (get_option('b_sanitize') == 'none' ? '1' : '0')],
}
# Unoptimised under a sanitizer, their loops over pixels would take far longer than the product's.
pixel_test_program = test_program + {'override_options': ['debug=false', 'optimization=1']}
gtest = {'protocol': 'gtest', 'timeout': 900}

subdir('unit')
subdir('convert/core')

if not get_option('elements')
  subdir_done()
endif
check_dep = dependency('gstreamer-check-1.0', include_type: 'system', required: get_option('tests'))
if not check_dep.found()
  subdir_done()
endif

test_env = {
  # Only the slow unwinder sees a leak's stack through GLib.
  'ASAN_OPTIONS': 'fast_unwind_on_malloc=0:malloc_context_size=8',
  'GST_PLUGIN_PATH': plugin_build_dir,
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  'HDRBRIGHTNESS_BUILD_DIR': meson.project_build_root(),
  'PYTHONDONTWRITEBYTECODE': '1',
}

support_lib = static_library('support', 'support/harness.cpp', 'support/video_buffers.cpp',
  dependencies: [common_dep, measure_dep, check_dep],
  kwargs: pixel_test_program,
)
support_dep = declare_dependency(link_with: support_lib, dependencies: [common_dep, measure_dep, check_dep])
gst_main_lib = static_library('gst-main', 'support/gst_main.cpp',
  dependencies: [gst_deps, gtest_deps],
  kwargs: test_program,
)
element_test_dep = declare_dependency(link_with: gst_main_lib, dependencies: [support_dep, gtest_deps])

# The system's own, which has the GStreamer bindings.
python = find_program('/usr/bin/python3', 'python3')
pytest_args = ['-m', 'pytest', '-q', '-rs', '-p', 'no:cacheprovider']

subdir('programme')
subdir('elements')
subdir('videosrc')
subdir('streams')
subdir('fuzz')
subdir('engine')
subdir('doors')
subdir('convert')
subdir('flashes')
subdir('spec')
subdir('signal')
subdir('falsecolour')
subdir('farm')
subdir('overlay')
if get_option('displaymap')
  subdir('display')
endif
subdir('monitor')
subdir('tool')
subdir('findings')
subdir('compatibility')
subdir('system')
if get_option('b_sanitize') == 'none'  # memory and speed mean nothing under a sanitizer
  subdir('soak')
  subdir('bench')
endif
