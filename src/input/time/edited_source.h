// Plays the edit list of an MP4 or MOV track (ISO/IEC 14496-12, 8.6.6).
#pragma once

#include <memory>
#include <vector>

#include "input/containers/container_header.h"
#include "input/packet_source.h"

namespace hdrb {

// `media` can seek, and its packets have their media times. There is at least one edit.
std::unique_ptr<PacketSource> follow_edits(std::unique_ptr<PacketSource> media,
                                           std::vector<Edit> edits);

}  // namespace hdrb
