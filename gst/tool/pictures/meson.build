pictures_sources = files(
  'frame_reader.cpp',
  'jpeg_maker.cpp',
  'playlist_pictures.cpp',
  'source_pictures.cpp',
)
