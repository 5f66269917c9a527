// A mark in a stream that says where an item, such as an advert, begins.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "base/enum_names.h"

namespace hdrb {

// Where several cues fall on one frame, the kind that comes first here is the one to report.
enum class CueKind { break_start, break_end, discontinuity, period, other };

template <>
struct EnumNames<CueKind> {
  static constexpr std::array kNames{"break-start", "break-end", "discontinuity", "period",
                                     "other"};
};

struct Cue {
  CueKind kind = CueKind::other;
  std::string id{};  // the stream's or the application's own text; empty if there is none
  std::optional<uint64_t> planned_duration_ns{};

  bool operator==(const Cue&) const = default;
};

}  // namespace hdrb
