// The tags with which an HLS playlist marks its breaks.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/playlists/segment.h"

namespace hdrb {

class HlsCues {
 public:
  // For each tag, with the index of the segment after it. Returns whether it is about a break.
  bool read_tag(std::string_view name, std::string_view value, size_t segment);
  // At the playlist's end. A cue whose segment is not listed yet is left for a later reload.
  void give_to(std::vector<Segment>& segments) const;

  [[nodiscard]] size_t size() const { return marks_.size(); }
  [[nodiscard]] const std::map<size_t, int64_t>& dates_ns() const { return dates_ns_; }

 private:
  struct Mark {
    Cue cue;
    size_t segment;
    std::optional<int64_t> date_ns{};
  };

  bool read_date_range(std::string_view attributes, size_t segment);

  std::vector<Mark> marks_;
  std::map<size_t, int64_t> dates_ns_;                             // by segment, where stated
  std::map<std::string, std::optional<int64_t>> break_starts_ns_;  // by ID
};

}  // namespace hdrb
