# The installed specifications are also built in, so that their names work wherever the command runs.
installed_specs = ['hdr10', 'hlg', 'sdr']
spec_files = []
spec_rows = ''
foreach name : installed_specs
  path = meson.project_source_root() / 'data/specs' / name + '.toml'
  spec_files += path
  spec_rows += '    {"@0@", R"toml('.format(name) + fs.read(path) + ')toml"},\n'
endforeach
configure_file(input: 'installed_specs.h.in', output: 'installed_specs.h', configuration: {'ROWS': spec_rows})
install_data(spec_files, install_dir: get_option('datadir') / meson.project_name() / 'specs')

toml_dep = dependency('tomlplusplus', version: '>= 3.3', include_type: 'system')
spec_deps = [headers['spec'], programme_dep]
spec_lib = static_library('spec',
  'checker.cpp',
  'checklist.cpp',
  'format_checks.cpp',
  'light_checks.cpp',
  'longest_checks.cpp',
  'nearest_name.cpp',
  'specification.cpp',
  include_directories: include_directories('.'),
  dependencies: [spec_deps, toml_dep],
  override_options: quick_to_compile,
  kwargs: private_library,
)
spec_dep = declare_dependency(link_with: spec_lib, dependencies: spec_deps)
