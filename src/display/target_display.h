// The screen that a picture is mapped to, and its grey scale (EP 2 788 855).
#pragma once

#include <vector>

#include "colour/signal.h"

namespace hdrb {

struct TargetDisplay {
  // How its codes are carried. The transfer is bt1886, srgb or pq; the display member is unused.
  Signal signal{.transfer = Transfer::bt1886,
                .matrix = Matrix::rgb,
                .range = Range::full,
                .primaries = Primaries::bt709};
  int format_bits = 8;
  int bits = 0;  // how many of those it can show; 0 is all
  double white_nits = 100.0;
  double black_nits = 0.0;
  double ambient_lux = 0.0;
  double reflectance = 0.01;

  bool operator==(const TargetDisplay&) const = default;
};

struct GreyLevel {
  int code;     // counted from the format's black
  double nits;  // with the room's light
};

// Each level is brighter than the one before. Throws std::invalid_argument for an impossible
// target.
std::vector<GreyLevel> grey_scale(const TargetDisplay& target);
// How far apart its levels are in the output format.
double codes_per_grey_step(const TargetDisplay& target);

// Where `nits` lies on a grey scale: a level's index, plus the share of the light to the next one.
double grey_position(const std::vector<GreyLevel>& levels, double nits);

}  // namespace hdrb
