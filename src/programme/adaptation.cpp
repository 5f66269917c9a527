#include "programme/adaptation.h"

#include <algorithm>
#include <cmath>

namespace hdrb {
namespace {

constexpr double kResponseExponent = 0.57;

}  // namespace

double image_level(double mean_nits, double black_floor_nits) {
  return std::log2(std::max(mean_nits, black_floor_nits));
}

double image_level_response(double il, double til) {
  return 1.0 / (1.0 + std::exp2(kResponseExponent * (til - il)));
}

double stops_at_response(double ilr) { return std::log2(ilr / (1.0 - ilr)) / kResponseExponent; }

double Adaptation::feed(double il, double frame_rate_hz, const TimeConstants& constants) {
  const double previous = til_.value_or(il);
  const double tau =
      (il >= previous ? constants.rise_tau : constants.fall_tau) * frame_rate_hz / 24.0;
  return til_.emplace(previous + (il - previous) / (tau + 1.0));
}

}  // namespace hdrb
