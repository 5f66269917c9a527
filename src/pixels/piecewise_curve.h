// A transfer curve as polynomial segments that vector code can look up.
//
// The kernels carry a signal V as a "position" on its curve: origin + V · scale, which lies in the
// eight octaves from 1 to 256. The leading bits of that float then name a segment with a single
// shift, and segments narrow towards black, where the curves need it. Segments that no signal from
// 0 to 1 reaches hold the curve's peak.
#pragma once

#include <cstddef>
#include <vector>

#include "colour/transfer.h"

namespace hdrb {

constexpr int kPositionOctaves = 8;

struct SignalScale {
  // Puts `knee_signal`, where a curve changes its formula, on a segment boundary.
  static SignalScale with_knee_at(double knee_signal);

  double scale = 255.0;
  double origin = 1.0;  // the position of black; 0 for a formula, which has no segments

  [[nodiscard]] float top_position() const;
  [[nodiscard]] double signal_at(double position) const { return (position - origin) / scale; }

  bool operator==(const SignalScale&) const = default;
};

// With four segments to an octave, a curve on this scale needs no upper clamp. White is at 128, so
// the top octave holds the peak, and so does the unused segment below 1.25, to which positions from
// 256 to 320 wrap around. That covers signals up to 2.5, and Y′CbCr's codes give at most 2.24.
constexpr SignalScale kSaturatingScale{.scale = 126.75, .origin = 1.25};

struct CurveShape {
  int octave_split_bits;  // an octave has 2^bits segments
  int degree;
  bool holds_root;  // of the light: far smoother, and squaring is free inside a multiply-add

  [[nodiscard]] constexpr int segment_count() const {
    return kPositionOctaves << octave_split_bits;
  }
  [[nodiscard]] constexpr int index_shift_bits() const { return 23 - octave_split_bits; }
};

// Dense enough for any curve, but it needs gathers, which are slow.
constexpr CurveShape kDenseShape{8, 1, false};

// For a target that can look a table up across a vector of so many floats.
constexpr CurveShape register_curve_shape(int lanes) { return {lanes == 16 ? 2 : 0, 3, true}; }

struct CurveError {
  double relative = 0.0;  // to the light, or to the floor where the light is below it
  // Under this light the error can exceed 0.1%, however small it is against the floor.
  double inexact_below = 0.0;
};

class PiecewiseCurve {
 public:
  PiecewiseCurve(const TransferCurve& curve, SignalScale scale, CurveShape shape);

  // Each segment's coefficient of position^power, indexed by the position's leading bits.
  [[nodiscard]] const float* coefficients(int power) const {
    return &coefficients_[static_cast<size_t>(power) * shape_.segment_count()];
  }

  [[nodiscard]] SignalScale scale() const { return scale_; }
  [[nodiscard]] CurveError error(const TransferCurve& curve, double floor_light) const;

 private:
  [[nodiscard]] int segment_of(float position) const;
  [[nodiscard]] float evaluate(float position) const;
  void make_black_exact(float black_value);

  SignalScale scale_;
  CurveShape shape_;
  std::vector<float> coefficients_;
};

}  // namespace hdrb
