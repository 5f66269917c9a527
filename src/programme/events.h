// What can happen in a programme. record/event_fields.cpp names each kind and its fields.
#pragma once

#include <variant>
#include <vector>

#include "base/warning.h"
#include "programme/reading.h"

namespace hdrb {

enum class JumpDirection { brighter, darker };

template <>
struct EnumNames<JumpDirection> {
  static constexpr std::array kNames{"brighter", "darker"};
};

// Each event derives from Place, which says where its first frame is.

struct JumpStart : Place {
  Reading reading;
  JumpDirection direction;
};

// A jump that has ended.
struct Jump : JumpStart {
  JumpKind kind;
  Place peak;
  double peak_stops;  // IL − TIL
  double peak_il;
  double peak_ilr;
  double duration_s;
};

enum class BreachState { begin, end };

template <>
struct EnumNames<BreachState> {
  static constexpr std::array kNames{"begin", "end"};
};

struct Breach : Place {
  BreachState state;
  std::string field;
  double limit;  // the bound that was crossed
  double worst;
  Place worst_place;
  double duration_s;
};

// Its place is that of the first frame after it.
struct Gap : Place {
  uint64_t duration_ns;
};

struct ActiveArea {
  int width_px;
  int height_px;
  std::optional<double> max_fall_nits;
  uint64_t lit_frames;  // those from which the bars were found
};

struct Shot : Place {
  uint64_t frames = 0;
  double duration_s = 0.0;
  Place sample{};  // for a thumbnail: a frame a quarter to half of the way in
  double il = 0.0;
  std::optional<double> max_cll_nits{};
  std::optional<double> max_fall_nits{};
  ActiveArea active{};
  std::vector<double> scene_statistics{};  // as kSceneStatistics; empty unless each frame has them
};

using Event = std::variant<JumpStart, Jump, Breach, Gap, Shot>;
using Events = std::vector<Event>;

struct FrameResult {
  Reading reading{};
  Place place{};
  double weight_s = 0.0;  // 1/f: the time since the frame before, leaving out a gap
  double shown_s = 0.0;   // how long it stays on the screen
  bool is_black = false;
  uint64_t missing_frames = 0;  // just before it
  Events events{};
  std::vector<Warning> warnings{};
};

}  // namespace hdrb
