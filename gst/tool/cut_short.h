// Demuxers take the end of a truncated file for the end of the programme, and say nothing.
#pragma once

#include <string>

namespace hdrb {

// Whether an MP4, MOV, Matroska or AVI file is shorter than its own structure says.
bool is_cut_short(const std::string& path);

// Whether an MPEG transport stream ends within a packet, as a whole recording also may.
bool ends_in_mid_packet(const std::string& path);

}  // namespace hdrb
