project('gst-hdrbrightness', 'c', 'cpp',
  version: '0.3.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 1.0',
  default_options: [
    'cpp_std=c++20',
    'c_std=c11',
    'optimization=2',
    # These three make the first build several times quicker.
    'debug=false',
    'unity=on',
    'unity_size=100',
    'warning_level=2',
  ],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  # -Wno-psabi: GCC notes on Arm that C++17 changed how small structs are passed.
  cpp.get_supported_arguments('-Wshadow', '-Wnon-virtual-dtor', '-Wno-psabi'),
  language: 'cpp',
)
if cpp.get_id() == 'clang'
  # GStreamer's GST_EVENT_IS_SERIALIZED mixes two enums, and Clang blames the caller.
  add_project_arguments('-Wno-deprecated-enum-enum-conversion', language: 'cpp')
endif

fs = import('fs')
fmt_dep = dependency('fmt', version: '>= 9', include_type: 'system')
threads_dep = dependency('threads')
highway_dep = dependency('libhwy', version: '>= 1.0.3', include_type: 'system')
json_dep = dependency('nlohmann_json', version: '>= 3.10', include_type: 'system')
zlib_dep = dependency('zlib', include_type: 'system')

# The module needs FFmpeg, as the elements do, so without them it is built only if it is asked for.
python_option = get_option('python').disable_auto_if(not get_option('elements'))
pybind11_dep = dependency('pybind11', version: '>= 2.10', include_type: 'system', required: python_option)
builds_python = false
if pybind11_dep.found()
  python_target = import('python').find_installation(required: python_option)
  if python_target.found()
    python_dep = python_target.dependency(required: python_option).as_system()
    builds_python = python_dep.found()
  endif
endif

subdir('src')
if builds_python
  subdir('python')
endif
if get_option('elements')
  subdir('gst')
  subdir('farm')
  subdir('data')
endif
if get_option('tests').allowed()
  subdir('tests')
endif
