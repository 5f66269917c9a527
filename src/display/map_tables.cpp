#include "display/map_tables.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "colour/encoding.h"
#include "colour/primaries.h"
#include "colour/transfer.h"
#include "convert/tone_curve.h"
#include "display/barten.h"

namespace hdrb {
namespace {

// Steps within 1% of each other are equal, and get no flag.
constexpr double kLargerStepRatio = 1.01;

// SDR is relative: it spans the target, or stands at reference white on a PQ one.
Signal as_shown(const MapConfig& config) {
  Signal source = config.source;
  const TargetDisplay& target = config.target;
  if (is_hdr(source.transfer)) return source;
  const bool absolute =
      target.signal.transfer == Transfer::pq && target.black_nits < kReferenceWhiteNits;
  source.display.sdr_white_nits =
      absolute ? std::min(target.white_nits, kReferenceWhiteNits) : target.white_nits;
  source.display.sdr_black_nits = target.black_nits;
  return source;
}

void append_flag(FlagEdges& edges, size_t index, bool flag) {
  if (flag != (edges.size() % 2 == 1)) edges.push_back(static_cast<float>(index));
}

// The function stays within 0 and `max_value`.
TableOverLight tabulate(double top_nits, double max_value,
                        const std::function<double(double)>& of_nits) {
  constexpr int kSteps = TableOverLight::kSteps;
  TableOverLight table{top_nits, std::exp2(std::ceil(std::log2(max_value / 0xFFFF))), {}};
  const auto units_at = [&](int step) {
    const double nits =
        top_nits * std::pow(static_cast<double>(std::min(step, kSteps)) / kSteps, 4.0);
    return static_cast<uint32_t>(std::lround(of_nits(nits) / table.value_per_unit));
  };
  for (int step = 0; step <= kSteps; ++step) {
    table.words.push_back(
        static_cast<int32_t>(units_at(step) | (units_at(step + 1) - units_at(step)) << 16));
  }
  return table;
}

}  // namespace

void TableOverLight::fetch_words(int32_t* steps, int count) const {
  const int32_t* entries = words.data();
#pragma GCC unroll 4
  for (int i = 0; i < count; ++i) steps[i] = entries[steps[i]];
}

MapTables::MapTables(const MapConfig& config, CurveShape register_shape)
    : levels(grey_scale(config.target)),
      source(as_shown(config)),
      model({.signal = source}, register_shape),
      to_target_rgb(rgb_to_rgb(source.primaries, config.target.signal.primaries)),
      black_nits(is_hdr(source.transfer) ? levels.front().nits : config.target.black_nits),
      position(
          tabulate(levels.back().nits - levels.front().nits, static_cast<double>(levels.size() - 1),
                   [&](double nits) { return grey_position(levels, levels.front().nits + nits); })),
      codes_per_step(codes_per_grey_step(config.target)),
      skipped_steps(std::round(levels[1].code / codes_per_step) - 1.0) {
  const double darkest_nits = levels.front().nits;
  std::function<double(double)> above_black = [&](double nits) { return nits - black_nits; };
  if (is_hdr(source.transfer) && config.tone_map == ToneMap::bt2390) {
    const ToneCurve eetf(config.source_peak_nits, darkest_nits, levels.back().nits);
    above_black = [=](double nits) { return std::max(eetf(nits) - darkest_nits, 0.0); };
    tone = tabulate(std::max(config.source_peak_nits, levels.back().nits), 1.0, [&](double nits) {
      return std::pow(std::min(above_black(nits) / position.top_nits, 1.0), 0.25);
    });
  }

  // The patent's table: for each reference grey, the light that it asks for and its own step.
  const TransferCurve curve(source);
  const auto wanted_nits = [&](double signal) {
    return darkest_nits + above_black(curve.grey_nits(signal));
  };
  const double code_step = 1.0 / quantisation(source, 0, config.source_bits).span_codes;
  const auto target_step_nits = [&](size_t level) {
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
    if (config.decontour && is_hdr(source.transfer))
      append_flag(decontour, i, shown && steps[i] > kLargerStepRatio * target_step_nits(level));
  }

  for (size_t level = 0; config.dither && level + 1 < levels.size(); ++level) {
    const double middle_nits = levels[level].nits + target_step_nits(level) / 2;
    const double reference_step_nits =
        steps[std::lower_bound(lights.begin(), lights.end() - 1, middle_nits) - lights.begin()];
    const bool visible =
        target_step_nits(level) / (2 * middle_nits) > barten_threshold(middle_nits);
    append_flag(dither, level,
                visible && target_step_nits(level) > kLargerStepRatio * reference_step_nits);
  }
  append_flag(dither, levels.size() - 1, false);
}

}  // namespace hdrb
