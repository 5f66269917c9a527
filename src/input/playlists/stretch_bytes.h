// The bytes of the segments that one demuxer can read, as one stream.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <string_view>

#include "input/bytes/byte_stream.h"
#include "input/playlists/segment_loader.h"

namespace hdrb {

struct SegmentStart {
  int64_t offset;  // in the stream
  Segment segment;
};

class StretchBytes : public ByteStream {
 public:
  // It takes the segments after `first` from `loader` as it needs them, and adds each to `starts`.
  StretchBytes(LoadedSegment first, SegmentLoader& loader, std::deque<SegmentStart>& starts,
               const ReadContext& context);

  int read(int64_t offset, std::span<uint8_t> into) override;

 private:
  [[nodiscard]] bool continues_with(const LoadedSegment* next) const;
  void begin(LoadedSegment segment, int64_t offset);
  void continue_counters();

  SegmentLoader& loader_;
  std::deque<SegmentStart>& starts_;
  const ReadContext& context_;
  LoadedSegment current_;
  std::string_view unread_;
  int segment_count_ = 0;
  std::map<int, int> counters_;  // the last continuity counter of each PID
};

}  // namespace hdrb
