// Transfer curves in float64, each named for its standard. A signal runs from 0 to 1.
#pragma once

#include "colour/signal.h"

namespace hdrb {

constexpr double kPqPeakNits = 10000.0;
constexpr double kHlgKneeSignal = 0.5;
constexpr double kCrtKneeSignal = 0.35;
// HDR reference white (Report ITU-R BT.2408): 58% PQ, 75% HLG.
constexpr double kReferenceWhiteNits = 203.0;

// BT.2100 Table 4.
double pq_eotf(double signal);
double pq_inverse_eotf(double nits);

// BT.2100 Table 5. Scene light runs from 0 to 1.
constexpr double kHlgA = 0.17883277;
constexpr double kHlgB = 1.0 - 4.0 * kHlgA;
constexpr double kHlgC = 0.559910729529562;  // ½ − a · ln 4a
double hlg_oetf(double scene_light);
double hlg_inverse_oetf(double signal);
double hlg_system_gamma(double peak_nits);
// The OOTF as a gain from scene light to nits. It follows luminance, never a single channel.
double hlg_ootf_gain(double scene_luminance, double peak_nits);

// BT.1886 Annex 1.
double bt1886_eotf(double signal, double white_nits, double black_nits);

// BT.1886 Appendix 1. `lift` is its b.
double crt_eotf(double signal, double white_nits, double lift);
// The lift that shows signal 0.0183 at `black_nits`; 0 for a black of 0.
double crt_lift(double white_nits, double black_nits);

// IEC 61966-2-1, to light from 0 to 1.
double srgb_eotf(double signal);

// A signal's curve on its display.
class TransferCurve {
 public:
  // Throws std::invalid_argument for a display whose black is not below its white.
  explicit TransferCurve(const Signal& signal);

  // One channel's light: nits, except for HLG, where it is scene light before the OOTF.
  [[nodiscard]] double channel_light(double signal) const;
  // Its inverse. Light that the curve does not reach gives 0 or 1.
  [[nodiscard]] double channel_signal(double light) const;
  // The display light of a neutral pixel.
  [[nodiscard]] double grey_nits(double signal) const;

 private:
  Transfer transfer_;
  ReferenceDisplay display_;
  double crt_lift_ = 0.0;
};

}  // namespace hdrb
