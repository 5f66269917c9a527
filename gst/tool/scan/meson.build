scan_sources = files(
  'fallback_source.cpp',
  'scan.cpp',
  'source.cpp',
)
