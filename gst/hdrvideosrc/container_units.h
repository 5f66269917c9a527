// The lengths that containers state: MP4, MOV, Matroska, AVI, MXF, FLV, IVF and Y4M.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace hdrb {

// Every `head` below has this many bytes, with zeros beyond the source's end.
constexpr size_t kHeadBytes = 1024;

// A stretch of the source whose header says how long it is.
struct Unit {
  uint64_t length_bytes = 0;  // 0 if there is none here
  bool must_be_whole = true;  // false for what may be a trailer, or junk
};

using UnitReader = std::function<Unit(std::string_view head)>;

// For the units of the source that begins with `head`. Empty if it is none of the above.
UnitReader unit_reader_for(std::string_view head);

// 0 unless an MPEG transport stream begins with `head`.
uint64_t transport_packet_bytes(std::string_view head);

}  // namespace hdrb
