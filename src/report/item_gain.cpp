#include "report/item_gain.h"

#include <cmath>
#include <vector>

#include "programme/tolerance.h"

namespace hdrb {

FrameLight with_gain(FrameLight light, double gain_stops) {
  if (gain_stops == 0.0) return light;
  const double gain = std::exp2(gain_stops);
  light.mean_nits *= gain;
  for (std::optional<double>* nits :
       {&light.max_rgb_nits, &light.mean_max_rgb_nits, &light.max_rgb_p9999_nits}) {
    if (nits->has_value()) *nits = gain * nits->value_or(0.0);
  }
  if (light.lit_bars) light.lit_bars->mean_max_rgb_nits *= gain;
  std::erase_if(light.metrics, [](const auto& metric) { return !is_linear_light(metric.first); });
  for (auto& [name, nits] : light.metrics) nits *= gain;
  return light;
}

}  // namespace hdrb
