// Reads the lengths that MP4, MOV, Matroska, AVI, MXF, FLV, IVF and Y4M declare for their data.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace hdrb {

// Every `head` below has this many bytes, with zeros beyond the source's end.
constexpr size_t kHeadBytes = 1024;

// A box, element, chunk or frame: any part of a container whose header declares its length.
struct Unit {
  uint64_t length_bytes = 0;  // 0 if there is none here
  bool must_be_whole = true;  // false for what may be a trailer, or junk
};

using UnitReader = std::function<Unit(std::string_view head)>;

// The reader for the container that begins with `head`. Empty if it is none of those above.
UnitReader unit_reader_for(std::string_view head);

// Whether an MP4 or MOV file shows its index within `start`, and ahead of its media. Only then is
// it known to be readable without seeking. `start` is the first bytes of the file, and has any
// length.
bool has_mp4_index_first(std::string_view start);

// The packet size of the MPEG transport stream that begins with `head`, or 0 if it is not one.
uint64_t transport_packet_bytes(std::string_view head);

}  // namespace hdrb
