#include "measure/metrics.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "base/text.h"
#include "colour/transfer.h"

namespace hdrb {
namespace {

using Bins = std::span<const LightHistogram::Bin>;

double cie_lightness(double relative_luminance) {
  constexpr double kToe = 216.0 / 24389.0;
  if (relative_luminance <= kToe) return 24389.0 / 27.0 * relative_luminance;
  return 116.0 * std::cbrt(relative_luminance) - 16.0;
}

double lightness_white_nits(const Signal& signal) {
  if (signal.transfer == Transfer::pq) return kReferenceWhiteNits;
  if (signal.transfer == Transfer::hlg) return TransferCurve(signal).grey_nits(0.75);
  return signal.display.sdr_white_nits;
}

std::string percentile_name(double percent) {
  std::array<char, 400> digits{};
  char* end = std::to_chars(digits.begin(), digits.end(), percent, std::chars_format::fixed).ptr;
  return fmt::format("p{}", std::string_view(digits.begin(), end));
}

// The mean of the pixels from rank `first` to rank `last`.
double mean_of_ranks(Bins bins, uint64_t first, uint64_t last) {
  double sum = 0.0;
  uint64_t passed = 0;
  for (const auto& bin : bins) {
    const uint64_t from = std::max(passed + 1, first);
    passed += bin.count;
    if (passed < first) continue;
    sum += bin.nits * static_cast<double>(std::min(passed, last) - from + 1);
    if (passed >= last) break;
  }
  return sum / static_cast<double>(last - first + 1);
}

uint64_t pixel_count(Bins bins) {
  uint64_t count = 0;
  for (const auto& bin : bins) count += bin.count;
  return count;
}

}  // namespace

uint64_t nearest_rank(double percent, uint64_t count) {
  // 99.99% of 10,000 is rank 9,999, even if the product comes out a last bit above that.
  const double rank = std::ceil(percent * static_cast<double>(count) / 100.0 * (1.0 - 1e-14));
  return std::clamp<uint64_t>(static_cast<uint64_t>(rank), 1, count);
}

std::vector<double> parse_percentiles(std::string_view text) {
  std::vector<double> percents;
  for (const std::string& piece : split(trimmed(text), ',')) {
    const std::optional<double> number = parse_number(trimmed(piece));
    if (!number || *number < 0.0 || *number > 100.0) {
      throw std::invalid_argument(
          fmt::format("'percentiles' takes numbers from 0 to 100 with commas between, not '{}'",
                      trimmed(piece)));
    }
    const double percent = std::abs(*number);  // -0 is 0
    if (std::ranges::find(percents, percent) == percents.end()) percents.push_back(percent);
  }
  return percents;
}

void add_scaled_metrics(Bins bins, const MeterConfig& config, MetricValues& values) {
  // The scales are smooth, so bins within 3% are pooled and scaled at their mean, with an error
  // under 0.02%. That keeps the cost of the powers small beside the picture's.
  constexpr double kPoolRatio = 1.03;
  const double floor_nits = config.black_floor_nits;
  const double white_nits = lightness_white_nits(config.signal);
  double log2_sum = 0.0;
  double pq_sum = 0.0;
  double power_sum = 0.0;
  double lightness_sum = 0.0;
  for (size_t i = 0; i < bins.size();) {
    const double limit_nits = bins[i].nits * kPoolRatio;
    double count = 0.0;
    double sum = 0.0;
    double floored_sum = 0.0;
    for (; i < bins.size() && bins[i].nits <= limit_nits; ++i) {
      count += bins[i].count;
      sum += bins[i].count * bins[i].nits;
      floored_sum += bins[i].count * std::max(bins[i].nits, floor_nits);
    }
    log2_sum += count * std::log2(floored_sum / count);
    pq_sum += count * pq_inverse_eotf(sum / count);
    power_sum += count * std::pow(sum / count, config.metrics.power);
    lightness_sum += count * cie_lightness(sum / count / white_nits);
  }
  const auto count = static_cast<double>(pixel_count(bins));
  values.emplace_back("mean-log2", log2_sum / count);
  values.emplace_back("mean-pq", pq_sum / count);
  values.emplace_back("mean-power", power_sum / count);
  values.emplace_back("mean-lightness", lightness_sum / count);
}

void add_distribution_metrics(Bins bins, const MeterConfig& config, MetricValues& values) {
  const uint64_t count = pixel_count(bins);
  const auto mean_between = [&](double low_percent, double high_percent) {
    return mean_of_ranks(bins, nearest_rank(low_percent, count), nearest_rank(high_percent, count));
  };
  const auto percentile = [&](double percent) { return mean_between(percent, percent); };
  for (const double percent : config.metrics.percentiles) {
    if (config.row_step > 1 && percent == 100.0) continue;
    values.emplace_back(percentile_name(percent), percentile(percent));
  }
  values.emplace_back("range-25-75", percentile(75) - percentile(25));
  values.emplace_back("range-10-90", percentile(90) - percentile(10));
  values.emplace_back("mean-25-75", mean_between(25, 75));
  values.emplace_back("mean-10-90", mean_between(10, 90));
}

void add_st2094_metrics(Bins bins, const std::array<float, 3>& peak_nits, double mean_nits,
                        MetricValues& values) {
  values.emplace_back("st2094-max-r", peak_nits[0]);
  values.emplace_back("st2094-max-g", peak_nits[1]);
  values.emplace_back("st2094-max-b", peak_nits[2]);
  values.emplace_back("st2094-mean", mean_nits);
  const uint64_t count = pixel_count(bins);
  for (const double percent : {1.0, 25.0, 50.0, 75.0, 90.0, 95.0, 99.98, 99.99}) {
    const uint64_t rank = nearest_rank(percent, count);
    values.emplace_back(fmt::format("st2094-{}", percentile_name(percent)),
                        mean_of_ranks(bins, rank, rank));
  }
  // 100 is the boundary between two bins.
  const auto above = std::ranges::upper_bound(bins, 100.0, {}, &LightHistogram::Bin::nits);
  values.emplace_back(
      "st2094-percent-to-100",
      100.0 * static_cast<double>(pixel_count({bins.begin(), above})) / static_cast<double>(count));
}

}  // namespace hdrb
