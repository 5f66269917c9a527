#include "pixels/piecewise_curve.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "pixels/polynomial_fit.h"

namespace hdrb {
namespace {

// Calls visit(low, high) for each segment that a signal from 0 to 1 can reach.
template <class Visit>
void for_each_segment(SignalScale scale, CurveShape shape, Visit visit) {
  const uint32_t step = 1U << shape.index_shift_bits();
  const auto top = std::bit_cast<uint32_t>(scale.top_position());
  for (auto bits = std::bit_cast<uint32_t>(1.0F); bits <= top; bits += step) {
    const double low = std::bit_cast<float>(bits);
    const double high = std::bit_cast<float>(bits + step);
    visit(low, std::min(high, 1.0 + scale.scale));
  }
}

}  // namespace

SignalScale SignalScale::with_knee_at(double knee_signal) {
  const double knee_position =
      std::exp2(std::floor(std::log2(1.0 + SignalScale{}.scale * knee_signal)));
  return {(knee_position - 1.0) / knee_signal};
}

float SignalScale::top_position() const {
  if (origin == 0.0) return static_cast<float>(scale);
  // Just under the end, which may be the first position of a segment that does not exist.
  return std::nextafter(static_cast<float>(1.0 + scale), 0.0F);
}

PiecewiseCurve::PiecewiseCurve(const TransferCurve& curve, SignalScale scale, CurveShape shape)
    : scale_(scale),
      shape_(shape),
      coefficients_(static_cast<size_t>(shape.degree + 1) * shape.segment_count()) {
  const std::function<double(double)> held_value = [&](double position) {
    const double light = curve.channel_light((position - 1.0) / scale.scale);
    return shape.holds_root ? std::sqrt(light) : light;
  };
  std::vector<double> fitted(shape.degree + 1);
  for_each_segment(scale, shape, [&](double low, double high) {
    fit_polynomial(held_value, low, high, fitted);
    const int segment = segment_of(static_cast<float>(low));
    for (int power = 0; power <= shape.degree; ++power) {
      coefficients_[power * shape.segment_count() + segment] = static_cast<float>(fitted[power]);
    }
  });

  // Black must be exactly 0. At position 1 every product is exact, with or without fused
  // multiply-add, so the constant term can cancel the others to the last bit.
  float& constant = coefficients_[segment_of(1.0F)];
  constant = 0.0F;
  constant = static_cast<float>(held_value(1.0)) - evaluate(1.0F);
}

int PiecewiseCurve::segment_of(float position) const {
  return (std::bit_cast<int32_t>(position) >> shape_.index_shift_bits()) % shape_.segment_count();
}

float PiecewiseCurve::evaluate(float position) const {
  const int segment = segment_of(position);
  float value = 0.0F;
  for (int power = shape_.degree; power >= 0; --power) {
    value = value * position + coefficients(power)[segment];
  }
  return value;
}

CurveError PiecewiseCurve::error(const TransferCurve& curve, double floor_light) const {
  constexpr int kProbesPerSegment = 48;
  CurveError worst;
  for_each_segment(scale_, shape_, [&](double low, double high) {
    for (int probe = 0; probe < kProbesPerSegment; ++probe) {
      const auto position =
          static_cast<float>(std::lerp(low, high, (probe + 0.5) / kProbesPerSegment));
      const double value = evaluate(position);
      const double light = curve.channel_light((position - 1.0) / scale_.scale);
      const double miss = std::abs((shape_.holds_root ? value * value : value) - light);
      worst.relative = std::max(worst.relative, miss / std::max(light, floor_light));
      if (miss > 5e-4 * light) worst.inexact_below = std::max(worst.inexact_below, miss / 1e-3);
    }
  });
  return worst;
}

}  // namespace hdrb
