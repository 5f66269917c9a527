// A MeterConfig, made ready for the kernel: its curves, weights and HLG's gamma.
#pragma once

#include <optional>

#include "colour/linear_algebra.h"
#include "measure/frame_light.h"
#include "measure/piecewise_curve.h"

namespace hdrb {

struct LightModel {
  enum class Kind {
    luma,       // one curve, on Y′
    channels,   // one curve on each channel: PQ and SDR
    hlg,        // and then the OOTF
    ictcp_pq,   // the curve, then LMS to RGB
    ictcp_hlg,  // and then the OOTF
  };

  // `fast_shape` is what the target can hold in registers.
  LightModel(const MeterConfig& config, CurveShape fast_shape);

  Kind kind;
  SignalScale scale;
  PiecewiseCurve dense_curve;
  // Absent where it would miss the tolerance, as it does on sRGB's linear toe.
  std::optional<PiecewiseCurve> fast_curve;
  // Under this light the fast curve is good enough for a mean, but not for a percentile.
  double inexact_below_nits = 0.0;
  Vector3 luminance_weights;
  Matrix3 lms_to_rgb;
  double hlg_peak_nits;
  double hlg_gamma;
};

}  // namespace hdrb
