// One frame's result, and the conditions under which it was measured.
#pragma once

#include <optional>
#include <string>

#include "measure/frame_light.h"
#include "programme/adaptation.h"
#include "programme/cadence.h"
#include "programme/jumps.h"

namespace hdrb {

// What the stream says of its own light. It is often wrong, and never affects a measurement.
struct DeclaredLight {
  std::optional<double> max_cll_nits{};
  std::optional<double> max_fall_nits{};
  std::optional<double> mastering_peak_nits{};

  bool operator==(const DeclaredLight&) const = default;
};

// With each frame's light and time, this is all that a programme is computed from.
struct Conditions {
  Signal signal{};
  Method method = Method::full;
  std::string caps_colorimetry{};  // as the caps spelled it; empty if they did not
  int width_px = 0;                // of the measured region
  int height_px = 0;
  double caps_rate_hz = 0.0;  // pictures a second; 0 is unknown
  double forced_rate_hz = 0.0;
  double black_floor_nits = kDefaultBlackFloorNits;
  TimeConstants time_constants{};
  JumpThresholds thresholds{};
  DeclaredLight declared{};

  [[nodiscard]] bool follows_bt2163() const {
    const bool nominal_hlg = signal.transfer == Transfer::hlg &&
                             signal.display.hlg_peak_nits == ReferenceDisplay{}.hlg_peak_nits;
    return (signal.transfer == Transfer::pq || nominal_hlg) && method == Method::full &&
           time_constants == TimeConstants{};
  }
  bool operator==(const Conditions&) const = default;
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

  bool operator==(const Reading&) const = default;
};

}  // namespace hdrb
