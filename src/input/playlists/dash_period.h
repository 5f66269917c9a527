// The segments of the chosen representation in one period of an MPD (ISO/IEC 23009-1, 5.3.9).
// They are worked out when asked for, since a few lines can describe millions.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "input/playlists/segment.h"

namespace hdrb {

// Segments of one duration, end to end. Times are in the timescale's ticks.
struct DashRun {
  int64_t time = 0;
  int64_t duration = 1;
  std::optional<int64_t> count{};  // nothing if it lasts to the period's end
  int64_t first_index = 0;
};

struct DashPeriod {
  // Segments are counted from 0.
  // Nothing in a live period that has no end yet.
  [[nodiscard]] std::optional<int64_t> count() const;
  // How many have ended by this time of the period, were there no end to them.
  [[nodiscard]] int64_t count_until(int64_t time_ns) const;
  // From the period's start; negative if the period begins within the segment.
  [[nodiscard]] int64_t start_of_ns(int64_t index) const;
  // Throws PlaylistError.
  [[nodiscard]] Segment segment(int64_t index) const;
  // A position names a segment in every update of a live MPD, which its index does not.
  [[nodiscard]] int64_t position_after(int64_t index) const;
  // Of the first segment at or after this position.
  [[nodiscard]] int64_t index_from(int64_t position) const;
  // How much lies between this position and the first segment that is listed.
  [[nodiscard]] int64_t expired_ns(int64_t position) const;

  std::string id;
  int64_t start_ns = 0;
  std::optional<int64_t> duration_ns;
  bool has_video = false;
  bool is_followed = false;  // by another period

  std::string base_address;
  std::string representation_id;
  int64_t bandwidth = 0;
  std::shared_ptr<const Resource> init;
  std::string media_template;    // or else:
  std::vector<Resource> listed;  // or else `base_address` is one whole file
  int64_t first_number = 1;
  int64_t timescale = 1;
  int64_t time_offset = 0;  // presentationTimeOffset
  bool has_timeline = false;
  std::vector<DashRun> runs;

 private:
  [[nodiscard]] const DashRun& run_of(int64_t index) const;
  [[nodiscard]] int64_t time_of(int64_t index) const;
  [[nodiscard]] int64_t to_ns(int64_t ticks) const;
  [[nodiscard]] int64_t tick_at_or_before(int64_t time_ns) const;
  [[nodiscard]] int64_t count_ended_by(int64_t time) const;
};

// Fills in $Number%05d$ and the like (5.3.9.4.4). Throws PlaylistError.
std::string fill_template(const std::string& pattern, const DashPeriod& period, int64_t number,
                          int64_t time);

}  // namespace hdrb
