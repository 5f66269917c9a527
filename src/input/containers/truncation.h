// Detects a truncated source. FFmpeg's demuxers would report a normal end of stream.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "input/containers/container_units.h"

namespace hdrb {

enum class Truncation {
  none_seen,
  in_mid_packet,  // of a transport stream; a complete recording can also end like this
  certain,
};

constexpr const char* kTruncatedCause = "the source is truncated";

// Steps through a container's units, to find whether the last one reaches beyond the end of the
// data.
class TruncationCheck {
 public:
  // Bytes before wanted_offset() may be left out. Bytes that start after it are ignored.
  void feed(uint64_t offset, std::string_view bytes);
  [[nodiscard]] uint64_t wanted_offset() const { return offset_ + window_.size(); }
  [[nodiscard]] bool wants_more() const { return !ended_; }

  Truncation finish(uint64_t size_bytes);

 private:
  void step_while_window_holds(size_t least_bytes);

  UnitReader read_unit_;
  bool ended_ = false;
  uint64_t offset_ = 0;  // of the next unit, and of the window
  std::string window_;
  uint64_t declared_bytes_ = 0;
  uint64_t packet_bytes_ = 0;  // in a transport stream
};

}  // namespace hdrb
