// The lines of an M3U file that begin with #, and apply to the next item.
#pragma once

#include <string_view>

#include "record/line_reader.h"
#include "report/m3u.h"

namespace hdrb {

constexpr std::string_view kOwnM3uTag = "#HDRBRIGHTNESS:";
// As for hdrconvert, which applies them.
constexpr double kLargestGainStops = 10.0;

// Its methods throw std::runtime_error, naming the line.
class M3uOptions {
 public:
  void read(std::string_view line, const LineReader& lines, std::vector<Warning>& warnings);
  // All but the item's own line. The options then start afresh.
  PlaylistEntry take_entry(const LineReader& lines);
  [[nodiscard]] bool awaits_item() const { return awaits_item_; }

 private:
  bool follow_vlc_option(std::string_view name, std::string_view value, const LineReader& lines);

  PlaylistEntry entry_;
  bool awaits_item_ = false;
};

}  // namespace hdrb
