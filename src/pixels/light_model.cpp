#include "pixels/light_model.h"

#include <algorithm>
#include <stdexcept>

#include "colour/encoding.h"
#include "colour/primaries.h"
#include "colour/transfer.h"
#include "pixels/curve_formulas.h"

namespace hdrb {
namespace {

// IL is promised within 0.001 stop, which is 6.9e-4. The curve may use half of that.
constexpr double kCurveErrorBudget = 3.5e-4;

LightModel::Kind kind_of(const LightConfig& config) {
  using Kind = LightModel::Kind;
  const bool hlg = config.signal.transfer == Transfer::hlg;
  if (config.method == Method::luma) return hlg ? Kind::luma_hlg : Kind::luma;
  if (config.signal.matrix == Matrix::ictcp) return hlg ? Kind::ictcp_hlg : Kind::ictcp_pq;
  return hlg ? Kind::hlg : Kind::channels;
}

SignalScale scale_for(Transfer transfer) {
  if (transfer == Transfer::hlg) return SignalScale::with_knee_at(kHlgKneeSignal);
  if (transfer == Transfer::crt) return SignalScale::with_knee_at(kCrtKneeSignal);
  return {};
}

}  // namespace

CurveShape register_curve_shape(InstructionSet set) {
  if (set == InstructionSet::avx512) return register_curve_shape(16);
  return set == InstructionSet::avx2 ? register_curve_shape(8) : kDenseShape;
}

LightModel::LightModel(const LightConfig& config, CurveShape register_shape)
    : kind(kind_of(config)),
      scale(scale_for(config.signal.transfer)),
      dense_curve(TransferCurve(config.signal), scale, kDenseShape),
      luminance_weights(hdrb::luminance_weights(config.signal.primaries)),
      lms_to_rgb(hdrb::lms_to_rgb()),
      ootf(config.signal.display.hlg_peak_nits,
           is_ictcp(kind) ? PreciseHlgFormula::kLightPerUnit : HlgFormula::kLightPerUnit) {
  if (has_ootf(kind)) {
    curve = is_ictcp(kind) ? Curve::precise_hlg : Curve::hlg;
    scale = {.scale = is_ictcp(kind) ? PreciseHlgFormula::kScale : HlgFormula::kScale,
             .origin = 0.0};
  } else if (is_ictcp(kind)) {
    if (config.black_floor_nits < kDefaultBlackFloorNits) return;
    curve = Curve::precise_pq;
    scale = {.scale = PrecisePqFormula::kScale, .origin = 0.0};
    nits_per_unit = PrecisePqFormula::kLightPerUnit;
    inexact_below_nits = PrecisePqFormula::kInexactBelowNits;
  } else if (register_shape.segment_count() == register_curve_shape(16).segment_count()) {
    // With 16 lanes, a table is quicker than a division. With 8, it is slower.
    if (!use_registers(config, register_shape, kSaturatingScale) &&
        !use_registers(config, register_shape, scale)) {
      use_ratio(config);
    }
  } else if (!use_ratio(config)) {
    use_registers(config, register_shape, scale);
  }
}

void LightModel::check_has_converter() const {
  if (is_luma(kind) || (is_ictcp(kind) && curve == Curve::dense))
    throw std::logic_error("no LightConverter is compiled for this light model");
}

bool LightModel::use_registers(const LightConfig& config, CurveShape register_shape,
                               SignalScale register_scale) {
  if (!register_shape.holds_root) return false;
  const TransferCurve exact(config.signal);
  PiecewiseCurve candidate(exact, register_scale, register_shape);
  const CurveError error =
      candidate.error(exact, std::min(config.black_floor_nits, kDefaultBlackFloorNits));
  if (error.relative > kCurveErrorBudget) return false;
  curve = Curve::registers;
  scale = register_scale;
  register_curve = std::move(candidate);
  inexact_below_nits = error.inexact_below;
  return true;
}

bool LightModel::use_ratio(const LightConfig& config) {
  const ReferenceDisplay& display = config.signal.display;
  const bool is_pq = config.signal.transfer == Transfer::pq;
  const bool is_plain_sdr = config.signal.transfer == Transfer::bt1886 &&
                            display.sdr_black_nits == 0.0 &&
                            display.sdr_white_nits <= kReferenceWhiteNits;
  if (config.black_floor_nits < kDefaultBlackFloorNits || !(is_pq || is_plain_sdr)) return false;
  const double peak_nits = is_pq ? kPqPeakNits : display.sdr_white_nits;
  curve = is_pq ? Curve::pq : Curve::bt1886;
  const RatioFormula& ratio = is_pq ? kPqFormula : kBt1886Formula;
  scale = {.scale = ratio.scale, .origin = 0.0};
  nits_per_unit = peak_nits / ratio.peak_light;
  inexact_below_nits = peak_nits * ratio.inexact_below;
  return true;
}

}  // namespace hdrb
