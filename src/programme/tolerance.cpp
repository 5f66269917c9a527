#include "programme/tolerance.h"

#include <algorithm>
#include <cmath>

#include "programme/adaptation.h"
#include "programme/limits.h"

namespace hdrb {
namespace {

bool is_peak_light(std::string_view field) {
  return field.find("max-rgb") != std::string_view::npos ||
         (field.starts_with("st2094-") && field != "st2094-percent-to-100");
}

bool is_percentile_of_light(std::string_view field) {
  return field.size() > 1 && field[0] == 'p' && field[1] >= '0' && field[1] <= '9';
}

bool is_further_metric(std::string_view field) {
  return field.starts_with("mean-") || field.starts_with("range-") || field.ends_with("-mean") ||
         is_percentile_of_light(field);
}

// docs/measurement.md, "Tolerance". Counts and areas have none.
double tolerance_at(std::string_view field, double bound) {
  constexpr double kIlStops = 0.001;
  if (field == "il" || field == "til" || field == kJumpLimit) return kIlStops;
  if (field == "ilr") return image_level_response(kIlStops, 0.0) - 0.5;
  if (field == "mean-log2") return 0.005;
  if (field == "mean-luminance") return std::abs(bound) * (std::exp2(kIlStops) - 1.0);
  if (is_peak_light(field)) return std::max(0.001 * std::abs(bound), 0.0001);
  return is_further_metric(field) ? 0.005 * std::abs(bound) : 0.0;
}

}  // namespace

bool is_above(std::string_view field, double value, double bound) {
  return value > bound && value > bound + tolerance_at(field, bound);
}

bool is_below(std::string_view field, double value, double bound) {
  return value < bound && value < bound - tolerance_at(field, bound);
}

bool is_linear_light(std::string_view field) {
  if (field == "mean-log2" || field == "mean-pq" || field == "mean-power" ||
      field == "mean-lightness")
    return false;
  return is_peak_light(field) || is_further_metric(field);
}

}  // namespace hdrb
