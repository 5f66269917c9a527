// A running order as an M3U file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/warning.h"

namespace hdrb {

// True for a name that ends in .m3u or .m3u8, unless the file is HLS, which is one video.
bool is_m3u_of_items(const std::string& path);

// One item, and how it is played.
struct PlaylistEntry {
  std::string path;
  double start_s = 0.0;  // from its first frame
  std::optional<double> stop_s{};
  double gain_stops = 0.0;
  // As they were typed, for writing the file again. The item's gain is not among the lines.
  std::vector<std::string> lines_before{};
  std::string line{};
};

// A comment, which the options that the gains were found with follow.
constexpr std::string_view kGainOptionsMark = "# The gains were found with ";

struct RunningOrder {
  std::string path{};  // of the M3U file; empty if the items were given one by one
  std::vector<PlaylistEntry> entries{};
  std::vector<std::string> last_lines{};
  std::vector<std::string> gain_options{};  // each as "--sdr-white=203"
  std::vector<Warning> warnings{};
};

// A relative path is from the file's folder. Throws std::runtime_error, naming the line, for an
// item that is not there or is on the network, and for an option whose value is wrong.
RunningOrder read_m3u(const std::string& path);

}  // namespace hdrb
