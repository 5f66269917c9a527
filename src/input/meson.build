# The only part of the project that links FFmpeg. The versions are those of FFmpeg 5.1.
ffmpeg_deps = [declare_dependency(compile_args: '-D__STDC_CONSTANT_MACROS')]  # its headers ask C++ for this
foreach name, version : {'libavformat': '59.27', 'libavcodec': '59.37', 'libavutil': '57.28'}
  ffmpeg_deps += dependency(name, version: '>= ' + version, include_type: 'system')
endforeach

input_deps = [headers['input'], bitstream_dep, record_dep, ffmpeg_deps]
input_private_deps = []
input_sources = files(
  'bytes/byte_stream.cpp',
  'bytes/feed_address.cpp',
  'bytes/input.cpp',
  'bytes/protocol_options.cpp',
  'bytes/rtp_payloads.cpp',
  'bytes/tls_tunnel.cpp',
  'containers/boxes.cpp',
  'containers/camera_log.cpp',
  'containers/container.cpp',
  'containers/container_units.cpp',
  'containers/demuxer.cpp',
  'containers/ffconcat.cpp',
  'containers/heif.cpp',
  'containers/heif_items.cpp',
  'containers/joined_files.cpp',
  'containers/matroska_header.cpp',
  'containers/mp4_header.cpp',
  'containers/mxf_header.cpp',
  'containers/sequence.cpp',
  'containers/splice_finder.cpp',
  'containers/stream_choice.cpp',
  'containers/stream_tracks.cpp',
  'containers/track.cpp',
  'containers/truncation.cpp',
  'ffmpeg.cpp',
  'ffmpeg_log.cpp',
  'location.cpp',
  'log_callback.cpp',
  'open_source.cpp',
  'pictures/decoder.cpp',
  'pictures/format_facts.cpp',
  'pictures/frame_colour.cpp',
  'pictures/frame_geometry.cpp',
  'pictures/frame_ledger.cpp',
  'pictures/gain_map.cpp',
  'pictures/light_metadata.cpp',
  'pictures/picture_maker.cpp',
  'pictures/picture_view.cpp',
  'pictures/stream_headers.cpp',
  'reader.cpp',
  'time/clock_survey.cpp',
  'time/edited_source.cpp',
  'time/packet_clock.cpp',
  'time/timecode_counter.cpp',
)
subdir('cues')
subdir('playlists')
input_sources += playlist_sources

# Apart from the rest, since only these loops touch pixels and are worth optimising fully.
component_reader_lib = static_library('component-reader', 'pictures/component_reader.cpp',
  dependencies: input_deps,
  kwargs: private_library,
)
input_lib = static_library('input', input_sources,
  dependencies: [input_deps, input_private_deps],
  override_options: quick_to_compile,
  kwargs: private_library,
)
input_dep = declare_dependency(link_with: [input_lib, component_reader_lib], dependencies: input_deps)
