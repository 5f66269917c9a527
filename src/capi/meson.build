# What the C library shares with the Python module.
samples_deps = [headers['capi'], engine_dep]
# Apart from the rest, since only its loops touch pixels and are worth optimising fully.
sample_view_lib = static_library('sample-view', 'sample_view.cpp',
  dependencies: samples_deps,
  kwargs: private_library,
)
samples_lib = static_library('samples', 'named_formats.cpp', 'sample_meter.cpp',
  dependencies: samples_deps,
  override_options: quick_to_compile,
  kwargs: private_library,
)
samples_dep = declare_dependency(link_with: [samples_lib, sample_view_lib], dependencies: samples_deps)

if not get_option('c-library')
  subdir_done()
endif

c_exports = meson.current_source_dir() / 'exports.map'
c_lib = shared_library('hdrbrightness', 'hdrbrightness.cpp',
  cpp_args: '-DHDRB_VERSION="@0@"'.format(meson.project_version()),
  dependencies: samples_dep,
  implicit_include_directories: false,
  override_options: quick_to_compile,
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + c_exports, '-Wl,--as-needed'),
  link_depends: c_exports,
  version: meson.project_version(),
  soversion: '0',  # it changes only if a program built with an earlier header would break
  install: true,
)
c_lib_dep = declare_dependency(link_with: c_lib, dependencies: headers['capi'])
install_headers('hdrbrightness.h')
# Given the library itself, Meson would make users install the headers of all that it uses.
import('pkgconfig').generate(
  name: 'hdrbrightness',
  description: 'Measures the brightness of HDR video by ITU-R BT.2163',
  libraries: ['-L${libdir}', '-lhdrbrightness'],
  install_dir: get_option('libdir') / 'pkgconfig',
)
