scan_sources = files(
  'container_units.cpp',
  'cut_short.cpp',
  'damage_watch.cpp',
  'exact_seeks.cpp',
  'measuring_pipeline.cpp',
  'scan.cpp',
  'source.cpp',
)
scan_deps = []
