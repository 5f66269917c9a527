python_module = [python_target.extension_module('_engine', python_sources,
  cpp_args: '-DHDRB_VERSION="@0@"'.format(meson.project_version()),
  dependencies: [samples_dep, scan_dep, pybind11_dep, python_dep],
  override_options: quick_to_compile,
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + python_exports),
  link_depends: python_exports,
  subdir: 'hdrbrightness',
  install: true,
)]

python_files = ['__init__.py', '_arrays.py', '_engine.pyi', '_meter.py', '_pyav.py', '_result.py',
  '_settings.py', 'py.typed']
python_target.install_sources(python_files, subdir: 'hdrbrightness', pure: false)
foreach name : python_files
  python_module += fs.copyfile(name)
endforeach
