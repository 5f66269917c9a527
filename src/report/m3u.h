// A running order as an M3U file.
#pragma once

#include <string>
#include <vector>

namespace hdrb {

// True for a name that ends in .m3u or .m3u8, unless the file is HLS, which is one video.
bool is_m3u_of_items(const std::string& path);

// The items' paths; a relative one is from the file's folder. Throws std::runtime_error, naming the
// line, for an item that is not there or is on the network.
std::vector<std::string> read_m3u(const std::string& path);

}  // namespace hdrb
