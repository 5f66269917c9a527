bitstream_deps = [headers['bitstream']]
bitstream_lib = static_library('bitstream',
  'nal_units.cpp',
  'sei.cpp',
  'sei_timecode.cpp',
  'sps.cpp',
  'transfer_tracker.cpp',
  dependencies: bitstream_deps,
  kwargs: private_library,
)
bitstream_dep = declare_dependency(link_with: bitstream_lib, dependencies: bitstream_deps)
