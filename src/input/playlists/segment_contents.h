// What a segment in a transport stream holds, by its PES headers alone.
#pragma once

#include <cstdint>
#include <string_view>

namespace hdrb {

struct SegmentContents {
  bool has_video = false;
  int64_t duration_ns = 0;  // of its longest elementary stream, roughly

  [[nodiscard]] bool is_well_short_of(int64_t declared_ns) const {
    return duration_ns < declared_ns - declared_ns / 4;
  }
};

SegmentContents transport_segment_contents(std::string_view bytes);

}  // namespace hdrb
