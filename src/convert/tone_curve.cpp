#include "convert/tone_curve.h"

#include <algorithm>
#include <cmath>

#include "colour/transfer.h"

namespace hdrb {

// A screen that is brighter than the source needs no roll-off.
ToneCurve::ToneCurve(double source_peak_nits, double black_nits, double white_nits)
    : peak_signal_(pq_inverse_eotf(std::max(source_peak_nits, white_nits))),
      black_level_(pq_inverse_eotf(black_nits) / peak_signal_),
      white_level_(pq_inverse_eotf(white_nits) / peak_signal_) {}

double ToneCurve::knee_level() const { return std::max(1.5 * white_level_ - 0.5, 0.0); }

double ToneCurve::knee_nits() const { return pq_eotf(peak_signal_ * knee_level()); }

double ToneCurve::lifted(double level) const {
  // The Report's fourth power would make the curve fall in the shadows on a screen with a very high
  // black.
  return level + black_level_ * std::pow(1.0 - level, std::min(4.0, 1.0 / black_level_));
}

double ToneCurve::operator()(double nits) const {
  double level = std::min(pq_inverse_eotf(nits) / peak_signal_, 1.0);
  const double knee = knee_level();
  if (level > knee) {
    const double t = (level - knee) / (1.0 - knee);
    level = (2 * t * t * t - 3 * t * t + 1) * knee + (t * t * t - 2 * t * t + t) * (1.0 - knee) +
            (-2 * t * t * t + 3 * t * t) * white_level_;
  }
  // The lift also pushes the peak a little past white, where it would clip; this takes that back.
  const double share = (lifted(level) - black_level_) / (lifted(white_level_) - black_level_);
  return pq_eotf(peak_signal_ * std::lerp(black_level_, white_level_, std::clamp(share, 0.0, 1.0)));
}

}  // namespace hdrb
