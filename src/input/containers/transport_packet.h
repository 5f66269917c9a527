// The packets of an MPEG transport stream (ITU-T H.222.0, 2.4.3).
#pragma once

#include <cstddef>
#include <cstdint>

namespace hdrb {

constexpr size_t kTransportPacketBytes = 188;
constexpr uint8_t kSyncByte = 0x47;

}  // namespace hdrb
