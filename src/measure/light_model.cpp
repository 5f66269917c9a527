#include "measure/light_model.h"

#include <algorithm>
#include <cmath>

#include "colour/encoding.h"
#include "colour/primaries.h"
#include "colour/transfer.h"

namespace hdrb {
namespace {

// IL is promised within 0.001 stop, which is 6.9e-4. The curve may use half of that.
constexpr double kCurveErrorBudget = 3.5e-4;

LightModel::Kind kind_of(const MeterConfig& config) {
  using Kind = LightModel::Kind;
  const bool hlg = config.signal.transfer == Transfer::hlg;
  if (config.method == Method::luma) return Kind::luma;
  if (config.signal.matrix == Matrix::ictcp) return hlg ? Kind::ictcp_hlg : Kind::ictcp_pq;
  return hlg ? Kind::hlg : Kind::channels;
}

SignalScale scale_for(Transfer transfer) {
  if (transfer == Transfer::hlg) return SignalScale::with_knee_at(kHlgKneeSignal);
  if (transfer == Transfer::crt) return SignalScale::with_knee_at(kCrtKneeSignal);
  return {};
}

LightOfSignal curve_of(const MeterConfig& config) {
  const TransferCurve curve(config.signal);
  if (config.method == Method::luma) return [curve](double v) { return curve.grey_nits(v); };
  return [curve](double v) { return curve.channel_light(v); };
}

}  // namespace

LightModel::LightModel(const MeterConfig& config, CurveShape fast_shape)
    : kind(kind_of(config)),
      scale(scale_for(config.signal.transfer)),
      dense_curve(curve_of(config), scale, kDenseShape),
      luminance_weights(hdrb::luminance_weights(config.signal.primaries)),
      lms_to_rgb(hdrb::lms_to_rgb()),
      hlg_peak_nits(config.signal.display.hlg_peak_nits),
      hlg_gamma(hlg_system_gamma(hlg_peak_nits)) {
  // LMS to RGB subtracts large terms, which multiplies the curve's error by six.
  const bool ictcp = kind == Kind::ictcp_pq || kind == Kind::ictcp_hlg;
  if (ictcp || !fast_shape.holds_root) return;

  double floor_light = std::min(config.black_floor_nits, kDefaultBlackFloorNits);
  if (kind == Kind::hlg) floor_light = std::pow(floor_light / hlg_peak_nits, 1.0 / hlg_gamma);
  const LightOfSignal light_of = curve_of(config);
  PiecewiseCurve candidate(light_of, scale, fast_shape);
  const CurveError error = candidate.error(light_of, floor_light);
  if (error.relative <= kCurveErrorBudget) {
    fast_curve = std::move(candidate);
    inexact_below_nits = error.inexact_below;
  }
}

}  // namespace hdrb
