// What HLS and DASH have in common: renditions to choose from, and a list of segments to fetch.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "programme/cue.h"

namespace hdrb {

struct Rendition {
  std::string codecs{};  // as in RFC 6381
  int64_t width_px = 0;  // 0 is unknown
  int64_t height_px = 0;
  int64_t bits_per_second = 0;
  bool is_trick_play = false;
};

struct ByteRange {
  int64_t offset = 0;
  int64_t length = 0;

  bool operator==(const ByteRange&) const = default;
};

using AesBlock = std::array<uint8_t, 16>;

// Something to fetch. Its addresses are relative until a SegmentList gives it out.
struct Resource {
  std::string address{};
  std::optional<ByteRange> range{};
  std::shared_ptr<const std::string> key_address{};  // if it is encrypted
  AesBlock iv{};
  bool has_encrypted_samples = false;  // by SAMPLE-AES, instead of being encrypted whole
};

struct SegmentCue {
  Cue cue;
  int64_t offset_ns = 0;  // from the segment's first frame
};

struct Segment {
  Resource media{};
  std::shared_ptr<const Resource> init{};
  int64_t duration_ns = 0;        // as the playlist declares it
  bool begins_stretch = false;    // it may have another codec, size, signal and clock
  bool is_gap = false;            // the playlist says that there is nothing to fetch
  bool is_whole_file = false;     // it is too long to hold in memory
  bool may_be_absent = false;     // it may exist only through rounding in the playlist
  int64_t expired_before_ns = 0;  // so much left a live playlist before it could be fetched
  int64_t late_ns = 0;            // a live playlist stood still for so long before it
  // Only this much lies within its period: from its first frame, or on a whole file's own clock.
  int64_t shown_from_ns = 0;
  std::optional<int64_t> shown_until_ns{};
  // From its start to its period's end, if only that says how many segments there are.
  std::optional<int64_t> period_left_ns{};
  std::optional<AesBlock> sample_key{};  // once it has been fetched
  bool may_be_only_sound = false;        // likewise: it is whole, even if it gives no frame
  std::vector<SegmentCue> cues{};
  std::optional<int> transfer{};  // VIDEO-RANGE, as a code of ITU-T H.273
  bool is_among_adverts = false;  // its playlist is stitched together
};

}  // namespace hdrb
