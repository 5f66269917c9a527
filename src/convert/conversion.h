// What to convert from and to, by the display-light method of Report ITU-R BT.2408.
#pragma once

#include "colour/signal.h"
#include "convert/tone_curve.h"

namespace hdrb {

struct Conversion {
  Signal source{};                 // its display's HLG peak is also the target's
  Transfer target = Transfer::pq;  // or HLG
  ToneMap tone_map = ToneMap::bt2390;
  double pq_peak_nits = kAssumedPeakNits;  // of a PQ source

  // Narrow-range BT.2020 Y′CbCr.
  [[nodiscard]] Signal target_signal() const {
    return {.transfer = target, .display = source.display};
  }
  bool operator==(const Conversion&) const = default;
};

}  // namespace hdrb
