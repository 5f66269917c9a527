#include "display/map_tables.h"

#include <algorithm>
#include <cmath>

#include "colour/barten.h"
#include "colour/encoding.h"
#include "colour/primaries.h"
#include "colour/transfer.h"
#include "display/tone_curve.h"

namespace hdrb {
namespace {

// Steps within 1% of each other are equal, and get no flag.
constexpr double kLarger = 1.01;

// SDR is relative: it spans the device, or stands at reference white on a PQ one.
Signal as_shown(const MapConfig& config) {
  Signal source = config.source;
  const Device& device = config.device;
  if (is_hdr(source.transfer)) return source;
  const bool absolute =
      device.signal.transfer == Transfer::pq && device.black_nits < kReferenceWhiteNits;
  source.display.sdr_white_nits =
      absolute ? std::min(device.white_nits, kReferenceWhiteNits) : device.white_nits;
  source.display.sdr_black_nits = device.black_nits;
  return source;
}

}  // namespace

CurveOverLight::CurveOverLight(double top, const std::function<double(double)>& of_nits)
    : top_nits(top),
      curve([&](double root) { return of_nits(top * std::pow(root, 4.0)); }, {}, kDenseShape) {}

MapTables::MapTables(const MapConfig& config, CurveShape register_shape)
    : levels(grey_scale(config.device)),
      source(as_shown(config)),
      model({.signal = source}, register_shape),
      to_device_rgb(rgb_to_rgb(source.primaries, config.device.signal.primaries)),
      black_nits(is_hdr(source.transfer) ? levels.front().nits : config.device.black_nits),
      position(levels.back().nits - levels.front().nits,
               [&](double nits) { return grey_position(levels, levels.front().nits + nits); }) {
  const double darkest_nits = levels.front().nits;
  std::function<double(double)> above_black = [&](double nits) { return nits - black_nits; };
  if (is_hdr(source.transfer) && config.tone_map == ToneMap::bt2390) {
    const ToneCurve eetf(config.source_peak_nits, darkest_nits, levels.back().nits);
    above_black = [=](double nits) { return std::max(eetf(nits) - darkest_nits, 0.0); };
    tone.emplace(std::max(config.source_peak_nits, levels.back().nits), above_black);
  }

  // The patent's table: for each reference grey, the light that it asks for and its own step.
  const TransferCurve curve(source);
  const auto wanted_nits = [&](double signal) {
    return darkest_nits + above_black(curve.grey_nits(signal));
  };
  const double code_step = 1.0 / quantisation(source, 0, config.source_bits).span_codes;
  const auto device_step_nits = [&](size_t level) {
    return levels[level + 1].nits - levels[level].nits;
  };
  std::vector<double> lights;
  std::vector<double> steps;
  for (int i = 0; i <= kSignalSteps; ++i) {
    const double signal = static_cast<double>(i) / kSignalSteps;
    const double low = std::clamp(signal - code_step / 2, 0.0, 1.0 - code_step);
    lights.push_back(wanted_nits(signal));
    steps.push_back(wanted_nits(low + code_step) - wanted_nits(low));
    const size_t level =
        std::min(static_cast<size_t>(grey_position(levels, lights[i])), levels.size() - 2);
    const bool shown = lights[i] >= darkest_nits && lights[i] <= levels.back().nits;
    decontour_flags.push_back(shown && steps[i] > kLarger * device_step_nits(level) ? 1.0F : 0.0F);
  }
  if (!config.decontour || !is_hdr(source.transfer) || std::ranges::max(decontour_flags) == 0.0F)
    decontour_flags.clear();

  dither_flags.resize(levels.size());
  for (size_t level = 0; config.dither && level + 1 < levels.size(); ++level) {
    const double middle_nits = levels[level].nits + device_step_nits(level) / 2;
    const double reference_step_nits =
        steps[std::lower_bound(lights.begin(), lights.end() - 1, middle_nits) - lights.begin()];
    const bool visible =
        device_step_nits(level) / (2 * middle_nits) > barten_threshold(middle_nits);
    dither_flags[level] =
        visible && device_step_nits(level) > kLarger * reference_step_nits ? 1.0F : 0.0F;
  }
  for (const GreyLevel& level : levels) level_codes.push_back(static_cast<float>(level.code));
}

}  // namespace hdrb
