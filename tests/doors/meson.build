doors_depends = plugins + command
if get_option('c-library')
  test('c-library', executable('c-library-tests', 'c_formats_test.cpp', 'c_meter_test.cpp',
    dependencies: [c_lib_dep, ffmpeg_deps, threads_dep, gtest_deps, gtest_main_dep],
    kwargs: test_program,
  ), kwargs: gtest)
  doors_depends += c_lib
endif
if builds_python
  doors_depends += python_module
endif

# These load the library and the module into programs that have no sanitizer's runtime.
test('doors', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'doors.xml', meson.current_source_dir()],
  env: test_env,
  depends: doors_depends,
  timeout: 900,
  priority: 1,
  suite: 'unsanitized',
)
