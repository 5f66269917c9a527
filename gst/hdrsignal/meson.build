plugins += shared_module('gsthdrsignal',
  'coded_caps.cpp',
  'gsthdrsignal.cpp',
  'stream_tagger.cpp',
  dependencies: [common_dep, bitstream_dep],
  override_options: quick_to_compile,
  kwargs: plugin,
)
