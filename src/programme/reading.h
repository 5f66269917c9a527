// One frame's result, and the conditions under which it was measured.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/field.h"
#include "colour/resolve.h"
#include "measure/frame_light.h"
#include "programme/frame_time.h"
#include "programme/settings.h"

namespace hdrb {

// What the stream says of its own light. It is often wrong, and never affects a measurement.
struct DeclaredLight {
  std::optional<double> max_cll_nits{};
  std::optional<double> max_fall_nits{};
  std::optional<double> mastering_peak_nits{};

  bool operator==(const DeclaredLight&) const = default;
};

// What the stream says of its format, before the user's settings and before any guess.
struct StatedFormat {
  SignalTags tags{};
  std::optional<bool> tags_agree{};  // as in StreamColour
  int bits = 0;
  int width_px = 0;  // of a whole frame
  int height_px = 0;

  bool operator==(const StatedFormat&) const = default;
};

// With each frame's light and time, this is all that a programme is computed from.
struct Conditions {
  Signal signal{};
  Method method = Method::full;
  int row_step = 1;
  std::string caps_colorimetry{};  // as the caps spelled it; empty if they did not
  int width_px = 0;                // of the measured region
  int height_px = 0;
  double caps_rate_hz = 0.0;  // pictures a second; 0 is unknown
  double forced_rate_hz = 0.0;
  bool field_coded = false;  // each picture is one field
  double black_floor_nits = kDefaultBlackFloorNits;
  ProgrammeSettings programme{};
  DeclaredLight declared{};
  std::optional<StatedFormat> stated{};  // the logs of 0.1 and 0.2 lack it

  [[nodiscard]] bool follows_bt2163() const {
    const bool nominal_hlg = signal.transfer == Transfer::hlg &&
                             signal.display.hlg_peak_nits == ReferenceDisplay{}.hlg_peak_nits;
    return (signal.transfer == Transfer::pq || nominal_hlg) && method == Method::full &&
           row_step == 1 && programme.time_constants == TimeConstants{} &&
           programme.initial_level_nits == 0.0;
  }
  bool operator==(const Conditions&) const = default;
};

enum class JumpKind { step, ramp, black, opening, dip };

template <>
struct EnumNames<JumpKind> {
  static constexpr std::array kNames{"step", "ramp", "black", "opening", "dip"};
};

// A dip, to black or not, and the opening from black are ordinary editing. The others are worth a
// look.
constexpr bool is_step_or_ramp(JumpKind kind) {
  return kind == JumpKind::step || kind == JumpKind::ramp;
}

// What is in progress at a frame, for the overlay. Only the meta carries it.
struct Alarms {
  std::optional<JumpKind> jump_kind{};  // a darker step or ramp may yet become `black` or `dip`
  double jump_peak_stops = 0.0;         // so far; negative for a darker jump
  std::vector<std::string> breached{};  // the fields of the limits whose breach counts

  bool operator==(const Alarms&) const = default;
};

struct Reading {
  uint64_t frame = 0;
  FrameLight light{};
  double il = 0.0;
  double til = 0.0;
  double ilr = 0.5;
  Transfer transfer = Transfer::pq;
  bool bt2163 = false;
  FrameTime time{};
  Alarms alarms{};
  Fields unknown_fields{};  // of a log that a later release wrote

  bool operator==(const Reading&) const = default;
};

// The metrics of MetricOptions::st2094_40, and how a shot's value follows from its frames'.
struct SceneStatistic {
  std::string_view field;
  bool takes_maximum;  // or else the mean
};
constexpr auto kSceneStatistics = std::to_array<SceneStatistic>({
    {"st2094-max-r", true},
    {"st2094-max-g", true},
    {"st2094-max-b", true},
    {"st2094-mean", false},
    {"st2094-p1", false},
    {"st2094-p25", false},
    {"st2094-p50", false},
    {"st2094-p75", false},
    {"st2094-p90", false},
    {"st2094-p95", false},
    {"st2094-p99.98", false},
    {"st2094-p99.99", true},
    {"st2094-percent-to-100", false},
});

}  // namespace hdrb
