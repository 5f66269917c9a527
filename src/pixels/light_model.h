// A signal, made ready for the kernel: its curve, weights and HLG's gain.
#pragma once

#include <optional>

#include "colour/linear_algebra.h"
#include "colour/signal.h"
#include "pixels/instruction_set.h"
#include "pixels/method.h"
#include "pixels/ootf_gain.h"
#include "pixels/piecewise_curve.h"

namespace hdrb {

struct LightConfig {
  Signal signal{};
  Method method = Method::full;
  double black_floor_nits = kDefaultBlackFloorNits;
};

// The curve shape that a kernel for `set` holds in registers.
CurveShape register_curve_shape(InstructionSet set);

struct LightModel {
  enum class Kind {
    luma,       // one curve, on Y′
    luma_hlg,   // and then the OOTF
    channels,   // one curve on each channel: PQ and SDR
    hlg,        // and then the OOTF
    ictcp_pq,   // the curve, then LMS to RGB
    ictcp_hlg,  // and then the OOTF
  };
  // The fastest form of the curve that holds the tolerance.
  enum class Curve { registers, pq, bt1886, precise_pq, hlg, precise_hlg, dense };

  // `register_shape` is what the target can hold in registers.
  LightModel(const LightConfig& config, CurveShape register_shape);

  // Throws std::logic_error unless visit_light_model() serves this model.
  void check_has_converter() const;

  Kind kind;
  Curve curve = Curve::dense;
  SignalScale scale;  // of the positions that `curve` takes
  PiecewiseCurve dense_curve;
  std::optional<PiecewiseCurve> register_curve;
  double nits_per_unit = 1.0;  // of the kernel's sums
  // Under this light the curve is good enough for a mean, but not for a percentile.
  double inexact_below_nits = 0.0;
  Vector3 luminance_weights;
  Matrix3 lms_to_rgb;
  OotfGain ootf;

 private:
  bool use_registers(const LightConfig& config, CurveShape register_shape,
                     SignalScale register_scale);
  bool use_ratio(const LightConfig& config);
};

constexpr bool has_ootf(LightModel::Kind kind) {
  using Kind = LightModel::Kind;
  return kind == Kind::luma_hlg || kind == Kind::hlg || kind == Kind::ictcp_hlg;
}
constexpr bool is_ictcp(LightModel::Kind kind) {
  return kind == LightModel::Kind::ictcp_pq || kind == LightModel::Kind::ictcp_hlg;
}
constexpr bool is_luma(LightModel::Kind kind) {
  return kind == LightModel::Kind::luma || kind == LightModel::Kind::luma_hlg;
}

}  // namespace hdrb
