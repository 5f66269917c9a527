scan_sources = files(
  'fallback_source.cpp',
  'measuring_pipeline.cpp',
  'scan.cpp',
  'source.cpp',
)
