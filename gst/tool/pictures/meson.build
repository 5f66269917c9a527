pictures_sources = files(
  'frame_reader.cpp',
  'jpeg_maker.cpp',
  'source_pictures.cpp',
)
