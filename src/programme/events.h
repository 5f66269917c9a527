// What can happen in a programme. record/event_fields.cpp names each kind and its fields.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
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
  double stops;  // IL − TIL
};

// A jump that has ended.
struct Jump : JumpStart {
  JumpKind kind;
  Place peak;
  double peak_stops;  // IL − TIL, or the lowest depth that a darker step or ramp held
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
  Place max_fall_place{};
  ActiveArea active{};
  std::vector<double> scene_statistics{};  // as kSceneStatistics; empty unless each frame has them
};

// Where one item ends and the next begins. Its place is that of the later item's first frame.
struct Junction : Place {
  struct Peak {
    Place place;
    double stops;
    double ilr;
  };

  uint64_t item = 0;         // the later one, counted from 0
  std::optional<Cue> cue{};  // a playlist has none
  double til_before = 0.0;
  std::optional<Peak> peak{};  // nothing if the item's first seconds are black or an opening
  double excess_stops = 0.0;   // of the peak, beyond the threshold for a jump
  double limit_stops = 0.0;    // the `jump` limit, or else that threshold
  bool flagged = false;
  std::optional<double> trim_stops{};  // 0 unless flagged; nothing if no trim would clear it
};

struct Summary;

// An item that has ended.
struct Item : Place {
  uint64_t index = 0;
  std::optional<Cue> cue{};
  bool is_spacer = true;  // it is wholly black
  std::shared_ptr<const Summary> summary{};
  // A report fills in these two.
  std::string source{};
  double gain_stops = 0.0;
};

using Event = std::variant<JumpStart, Jump, Breach, Gap, Shot, Junction, Item>;
using Events = std::vector<Event>;

struct FrameResult {
  Reading reading{};
  Place place{};
  double weight_s = 0.0;  // in averages over time: 1/f, or all of a still
  double step_s = 0.0;    // since the frame before, or a still's last repeat, leaving out a gap
  double shown_s = 0.0;   // how long it stays on the screen
  uint64_t repeats = 1;   // a still counts as this many pictures
  bool is_black = false;
  uint64_t missing_frames = 0;  // just before it
  Events events{};
  std::vector<Warning> warnings{};

  // For what is kept over a stretch of time, which an absurd frame rate must not make grow.
  [[nodiscard]] double counted_step_s() const { return std::max(step_s, 1e-3); }
};

}  // namespace hdrb
