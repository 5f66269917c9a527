plugins += shared_module('gsthdrsignal',
  'coded_caps.cpp',
  'gsthdrsignal.cpp',
  'stream_tagger.cpp',
  dependencies: [common_dep, bitstream_dep],
  kwargs: plugin,
)
