// ISO/IEC 14496-12, section 8.

#include <algorithm>
#include <utility>

#include "input/bytes/byte_order.h"
#include "input/containers/boxes.h"
#include "input/containers/camera_log.h"
#include "input/containers/container_header.h"

namespace hdrb {
namespace {

// The number after the two dates: the id in tkhd, and the timescale in mvhd and mdhd.
uint64_t number_after_dates(std::string_view content) {
  ByteFields fields{content};
  fields.take(fields.number(1) == 1 ? 19 : 11);
  return fields.number(4);
}

// The entries of a box that has a version, flags and a count.
ByteFields table_entries(std::string_view content) {
  ByteFields fields{content};
  fields.take(8);
  return fields;
}

PictureDescription sample_description(const IsoBox& entry) {
  PictureDescription description{.codec_tag = std::string(entry.type)};
  ByteFields fields{entry.content};
  fields.take(24);
  description.width_px = static_cast<int>(fields.number(2));
  description.height_px = static_cast<int>(fields.number(2));
  fields.take(50);
  describe_pictures(boxes_in(fields.rest), description);
  return description;
}

VideoTrackHeader video_track_header(std::string_view sample_table) {
  constexpr size_t kMaxDescriptions = 1024;  // as in FFmpeg
  VideoTrackHeader track;
  for (const IsoBox& entry : boxes_in(table_entries(box_at(sample_table, "stsd")).rest)) {
    if (track.descriptions.size() < kMaxDescriptions)
      track.descriptions.push_back(sample_description(entry));
  }
  if (track.descriptions.size() < 2) return track;
  const std::string_view wide_offsets = box_at(sample_table, "co64");
  const size_t offset_bytes = wide_offsets.empty() ? 4 : 8;
  const ByteFields offsets =
      table_entries(wide_offsets.empty() ? box_at(sample_table, "stco") : wide_offsets);
  for (ByteFields runs = table_entries(box_at(sample_table, "stsc")); !runs.rest.empty();) {
    ByteFields offset = offsets;
    offset.take((runs.number(4) - 1) * offset_bytes);
    runs.take(4);
    const uint64_t index = runs.number(4) - 1;
    if (!offset.rest.empty() && index < track.descriptions.size())
      track.description_from[offset.number(offset_bytes)] = index;
  }
  return track;
}

// 8.6.6. An empty edit has a media time of -1. A duration of 0 shows nothing, except in the last
// edit, where it stands for the rest of the media.
std::vector<Edit> edits_of_track(std::string_view track, uint64_t movie_timescale) {
  const auto in_ns = [](double ticks, uint64_t timescale) {
    return static_cast<int64_t>(std::min(ticks * 1e9 / static_cast<double>(timescale), 1e18));
  };
  const uint64_t media_timescale = number_after_dates(box_at(track, "mdia/mdhd"));
  const std::string_view list = box_at(track, "edts/elst");
  const size_t field_bytes = list.starts_with('\1') ? 8 : 4;
  std::vector<Edit> edits;
  if (movie_timescale == 0 || media_timescale == 0) return edits;
  double start = 0;
  for (ByteFields fields = table_entries(list); !fields.rest.empty();) {
    const auto duration = static_cast<double>(fields.number(field_bytes));
    const uint64_t media_time = fields.number(field_bytes);
    fields.take(4);
    if (media_time >> (8 * field_bytes - 1) == 0 && (duration > 0 || fields.rest.empty()))
      edits.push_back({in_ns(start, movie_timescale),
                       in_ns(static_cast<double>(media_time), media_timescale),
                       in_ns(duration, movie_timescale)});
    start += duration;
  }
  return edits;
}

}  // namespace

ContainerHeader read_mp4_header(const ReadAt& read) {
  const std::string movie = read_top_box(read, "moov");
  const uint64_t timescale = number_after_dates(box_at(movie, "mvhd"));
  ContainerHeader header;
  for (const auto& [type, track] : boxes_in(movie)) {
    if (type != "trak") continue;
    const std::string_view handler = table_entries(box_at(track, "mdia/hdlr")).take(4);
    if (handler == "vide" || handler == "pict") {
      VideoTrackHeader& video = header.videos[number_after_dates(box_at(track, "tkhd"))];
      video = video_track_header(box_at(track, "mdia/minf/stbl"));
      video.edits = edits_of_track(track, timescale);
    } else if (handler == "tmcd" && header.timecode_edits.empty()) {
      header.timecode_edits = edits_of_track(track, timescale);
    }
  }
  // Sony's cameras put their XML in a box of its own.
  header.log_curve = log_curve_in_xml(read_top_box(read, "meta"));
  return header;
}

}  // namespace hdrb
