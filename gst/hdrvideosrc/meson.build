# The only part of the project that links FFmpeg. The versions are those of FFmpeg 5.1.
ffmpeg_deps = []
foreach name, version : {'libavformat': '59.27', 'libavcodec': '59.37', 'libavutil': '57.28'}
  ffmpeg_deps += dependency(name, version: '>= ' + version, include_type: 'system')
endforeach

location_dep = declare_dependency(link_with: static_library('location', 'location.cpp',
  dependencies: common_dep,
  gnu_symbol_visibility: 'inlineshidden',
  override_options: quick_to_compile,
  pic: true,
))

# Apart from the rest, since only these loops touch pixels and are worth optimising fully.
repack_lib = static_library('repack', 'repack.cpp',
  dependencies: [common_dep, ffmpeg_deps],
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)

# These need neither FFmpeg nor GStreamer, and have unit tests.
truncation_sources = files('container_units.cpp', 'truncation.cpp')

plugins += shared_module('gsthdrvideosrc',
  'byte_stream.cpp',
  'clock_survey.cpp',
  'container.cpp',
  'decoder.cpp',
  'demuxer.cpp',
  'ffmpeg.cpp',
  'ffmpeg_log.cpp',
  'frame_colour.cpp',
  'gsthdrvideosrc.cpp',
  'input.cpp',
  'light_metadata.cpp',
  'packet_clock.cpp',
  'picture_caps.cpp',
  'picture_maker.cpp',
  'pixel_layout.cpp',
  'protocol_options.cpp',
  'reader.cpp',
  'rtp_payloads.cpp',
  'sequence.cpp',
  'source_settings.cpp',
  'splice_finder.cpp',
  'stream_choice.cpp',
  'stream_headers.cpp',
  'timecode_counter.cpp',
  'track.cpp',
  'video_source.cpp',
  truncation_sources,
  link_with: repack_lib,
  dependencies: [common_dep, bitstream_dep, location_dep, ffmpeg_deps],
  override_options: quick_to_compile,
  kwargs: plugin,
)
