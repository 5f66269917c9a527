# C++ without GStreamer or GLib: one library to a folder.
#
# src/ itself is on no include path. Each folder's headers are reached through a link that only its
# own dependency object hands out, so including a folder that is not a dependency fails to compile.

folders = ['base', 'colour', 'pixels', 'bitstream', 'measure', 'programme', 'record', 'report', 'demo',
  'panel', 'falsecolour', 'display', 'convert', 'engine', 'input', 'capi', 'spec']
links = {'frame-light': 'measure/frame_light.h'}  # the meter's result, without its insides
foreach folder : folders
  links += {folder: folder}
endforeach

headers = {}
foreach name, path : links
  link = meson.current_build_dir() / 'headers' / name / path
  run_command('mkdir', '-p', fs.parent(link), check: true)
  run_command('ln', '-sfn', meson.current_source_dir() / path, link, check: true)
  headers += {name: declare_dependency(include_directories: 'headers' / name)}
endforeach

private_library = {
  'implicit_include_directories': false,
  'gnu_symbol_visibility': 'inlineshidden',
  'pic': true,
}

# For code that touches no pixel, where more optimisation would only lengthen the build.
quick_to_compile = get_option('optimization') in ['2', '3'] ? ['optimization=1'] : []
if get_option('b_sanitize') != 'none'
  quick_to_compile = ['optimization=0']  # instrumented code is very slow to optimise
endif

# For plain loops over rows, which GCC leaves scalar at -O2.
vectorise_args = cpp.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic')

# Highway includes a kernel's file once for each target, which a unity build would break.
highway_library = private_library + {'override_options': ['unity=off']}

subdir('base')
subdir('colour')
subdir('pixels')
subdir('measure')
subdir('programme')
subdir('record')
subdir('engine')
subdir('capi')
if get_option('elements') or get_option('displaymap') or get_option('tests').allowed()
  subdir('convert')
endif
if get_option('displaymap')
  subdir('display')
endif
if get_option('elements') or builds_python
  subdir('bitstream')
  subdir('input')
  subdir('spec')
  subdir('report')
  subdir('engine/scan')
endif
if get_option('elements')
  subdir('demo')
  subdir('panel')
  subdir('falsecolour')
endif
