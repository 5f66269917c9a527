// How a programme's figures are assessed. None of this changes the light measured in a frame, so a
// stored log can be reported on again with other settings.
#pragma once

#include "programme/adaptation.h"
#include "programme/limits.h"

namespace hdrb {

// The defaults are 2.78 stops from adaptation. BT.2163 sets no threshold.
struct JumpThresholds {
  double ilr_high = 0.75;
  double ilr_low = 0.25;

  bool operator==(const JumpThresholds&) const = default;
};

struct ProgrammeSettings {
  TimeConstants time_constants{};
  JumpThresholds thresholds{};
  double initial_level_nits = 0.0;  // what the viewer is adapted to; 0 is the first frame
  Limits limits{};
  double limit_hold_s = 0.0;

  bool operator==(const ProgrammeSettings&) const = default;
};

}  // namespace hdrb
