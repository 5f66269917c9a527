#pragma once

namespace hdrb {

// The EETF of Report ITU-R BT.2390: from light between 0 and the source's peak to light between a
// screen's black and white.
class ToneCurve {
 public:
  ToneCurve(double source_peak_nits, double black_nits, double white_nits);

  double operator()(double nits) const;

 private:
  [[nodiscard]] double lifted(double level) const;

  // Levels are PQ signals over that of the source's peak.
  double peak_signal_;
  double black_level_;
  double white_level_;
};

}  // namespace hdrb
