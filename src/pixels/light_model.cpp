#include "pixels/light_model.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "colour/encoding.h"
#include "colour/primaries.h"
#include "colour/transfer.h"
#include "pixels/curve_formulas.h"
#include "pixels/polynomial_fit.h"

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

OotfGain::OotfGain(double peak_nits, double scene_light_per_unit)
    : exponent(hlg_system_gamma(peak_nits) - 1.0),
      log2_factor(std::log2(peak_nits) + (exponent + 1.0) * std::log2(scene_light_per_unit)) {
  std::array<double, 4> cubic{};
  fit_polynomial([&](double mantissa) { return std::pow(mantissa, exponent); }, 1.0, 2.0, cubic);
  if (std::abs(cubic[3]) < 1e-9) cubic[3] = 1e-9;  // a system gamma of 1
  for (size_t power = 0; power < 3; ++power) mantissa_cubic[power] = cubic[power] / cubic[3];
  for (int i = 0; i < 16; ++i) {
    // Two octal digits tell 64 octaves apart: from 2^-55 to 2^8. Darker pixels count for nothing.
    const int high_octaves = i % 8 == 0 ? 1 : 8 * (i % 8) - 63;
    octal_digit_factors[0][i] = static_cast<float>(cubic[3] * std::exp2(exponent * (i % 8)));
    octal_digit_factors[1][i] =
        static_cast<float>(std::exp2(log2_factor + exponent * high_octaves));
  }
}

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
    if (!use_registers(config, register_shape)) use_ratio(config);
  } else if (!use_ratio(config)) {
    use_registers(config, register_shape);
  }
}

void LightModel::check_has_converter() const {
  if (is_luma(kind) || (is_ictcp(kind) && curve == Curve::dense))
    throw std::logic_error("no LightConverter is compiled for this light model");
}

bool LightModel::use_registers(const LightConfig& config, CurveShape register_shape) {
  if (!register_shape.holds_root) return false;
  const TransferCurve exact(config.signal);
  PiecewiseCurve candidate(exact, scale, register_shape);
  const CurveError error =
      candidate.error(exact, std::min(config.black_floor_nits, kDefaultBlackFloorNits));
  if (error.relative > kCurveErrorBudget) return false;
  curve = Curve::registers;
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
