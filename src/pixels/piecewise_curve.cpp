#include "pixels/piecewise_curve.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include "pixels/polynomial_fit.h"

namespace hdrb {
namespace {

// Calls visit(low, high) for each segment that a signal from 0 to 1 can reach.
template <class Visit>
void for_each_segment(SignalScale scale, CurveShape shape, Visit visit) {
  const uint32_t step = 1U << shape.index_shift_bits();
  const auto top = std::bit_cast<uint32_t>(scale.top_position());
  const auto black = std::bit_cast<uint32_t>(static_cast<float>(scale.origin));
  for (uint32_t bits = black; bits <= top; bits += step) {
    const double low = std::bit_cast<float>(bits);
    const double high = std::bit_cast<float>(bits + step);
    visit(low, std::min(high, scale.origin + scale.scale));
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
  // Just under the end, which may be the first position of another segment.
  return std::nextafter(static_cast<float>(origin + scale), 0.0F);
}

PiecewiseCurve::PiecewiseCurve(const TransferCurve& curve, SignalScale scale, CurveShape shape)
    : scale_(scale),
      shape_(shape),
      coefficients_(static_cast<size_t>(shape.degree + 1) * shape.segment_count()) {
  const std::function<double(double)> held_value = [&](double position) {
    const double light = curve.channel_light(scale.signal_at(position));
    return shape.holds_root ? std::sqrt(light) : light;
  };
  std::fill_n(coefficients_.begin(), shape.segment_count(),
              static_cast<float>(held_value(scale.origin + scale.scale)));
  std::vector<double> fitted(shape.degree + 1);
  for_each_segment(scale, shape, [&](double low, double high) {
    fit_polynomial(held_value, low, high, fitted);
    const int segment = segment_of(static_cast<float>(low));
    for (int power = 0; power <= shape.degree; ++power) {
      coefficients_[power * shape.segment_count() + segment] = static_cast<float>(fitted[power]);
    }
  });
  make_black_exact(static_cast<float>(held_value(scale.origin)));
}

// Black must be exactly 0. With the other coefficients rounded to 14 bits, every product at the
// origin is exact, with or without fused multiply-add, so the constant can cancel them.
void PiecewiseCurve::make_black_exact(float black_value) {
  const auto origin = static_cast<float>(scale_.origin);
  const auto coefficient = [&](int power) -> float& {
    return coefficients_[power * shape_.segment_count() + segment_of(origin)];
  };
  float largest = std::numeric_limits<float>::min();
  for (int power = 1; power <= shape_.degree; ++power)
    largest = std::max(largest, std::abs(coefficient(power)));
  const float unit = std::ldexp(1.0F, std::ilogb(largest) - 13);
  for (int power = 1; power <= shape_.degree; ++power)
    coefficient(power) = std::round(coefficient(power) / unit) * unit;
  coefficient(0) = 0.0F;
  coefficient(0) = black_value - evaluate(origin);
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
      const double light = curve.channel_light(scale_.signal_at(position));
      const double miss = std::abs((shape_.holds_root ? value * value : value) - light);
      worst.relative = std::max(worst.relative, miss / std::max(light, floor_light));
      if (miss > 5e-4 * light) worst.inexact_below = std::max(worst.inexact_below, miss / 1e-3);
    }
  });
  return worst;
}

}  // namespace hdrb
