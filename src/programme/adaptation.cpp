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

bool is_black(double mean_nits, double black_floor_nits) {
  return mean_nits <= 2.0 * black_floor_nits;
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

double Adaptation::feed(double il, double frame_rate_hz, const TimeConstants& constants,
                        uint64_t frames) {
  const double distance = il - til_.value_or(il);
  const double til = feed(il, frame_rate_hz, constants);
  if (frames == 1 || distance == 0.0) return til;
  // Each frame leaves the same share of the distance.
  return til_.emplace(il - distance * std::pow((il - til) / distance, static_cast<double>(frames)));
}

}  // namespace hdrb
