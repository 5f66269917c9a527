# Thin adapters between GStreamer and src/.

gst_deps = []
foreach name : ['gstreamer-1.0', 'gstreamer-base-1.0', 'gstreamer-video-1.0']
  gst_deps += dependency(name, version: '>= 1.22', include_type: 'system')
endforeach

configure_file(output: 'config.h', configuration: {
  'PACKAGE': '"@0@"'.format(meson.project_name()),
  'PACKAGE_NAME': '"@0@"'.format(get_option('package-name')),
  'PACKAGE_ORIGIN': '"@0@"'.format(get_option('package-origin')),
  'VERSION': '"@0@"'.format(meson.project_version()),
})

public_include = include_directories('include')
gst_include = include_directories('.')
install_headers('include/gst/hdrbrightness/gsthdrbrightnessmeta.h',
  subdir: 'gstreamer-1.0/gst/hdrbrightness')
import('pkgconfig').generate(
  name: 'gstreamer-hdrbrightness-1.0',
  description: 'Reads the meta of the hdrbrightness element (header only)',
  subdirs: 'gstreamer-1.0',
  requires: 'gstreamer-1.0 >= 1.22',
  install_dir: get_option('libdir') / 'pkgconfig',
)

subdir('common')

# Hidden visibility alone would still export the standard library's templates.
plugin_exports = meson.current_source_dir() / 'plugin.map'
plugin_build_dir = meson.current_build_dir()
plugins = []
plugin = {
  'gnu_symbol_visibility': 'inlineshidden',
  'link_args': cpp.get_supported_link_arguments('-Wl,--version-script=' + plugin_exports),
  'link_depends': plugin_exports,
  'install': true,
  'install_dir': get_option('libdir') / 'gstreamer-1.0',
}

subdir('hdrbrightness')
subdir('hdrbrightnessoverlay')
if get_option('displaymap')
  subdir('hdrdisplaymap')
endif
subdir('hdrconvert')
subdir('hdrfalsecolour')
subdir('hdrsignal')
subdir('hdrvideosrc')
subdir('tool')
