#include "programme/figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "base/text.h"

namespace hdrb {
namespace {

// What must be switched on for a frame to have the figure.
enum class Group { plain, shots, scaled, spatial, distribution, st2094_40, flashes, signal };

using FigureGetter = std::optional<double> (*)(const Reading&);

struct Figure {
  std::string_view name;
  Group group;
  FigureGetter get = nullptr;  // null for a metric
};

template <auto Member>
std::optional<double> of_reading(const Reading& reading) {
  return reading.*Member;
}
template <auto Member>
std::optional<double> of_light(const Reading& reading) {
  return reading.light.*Member;
}
template <auto Member>
std::optional<double> of_dark_edges(const Reading& reading) {
  if (!reading.light.dark_edges) return std::nullopt;
  return *reading.light.dark_edges.*Member;
}

constexpr auto kFigures = std::to_array<Figure>({
    {"mean-luminance", Group::plain, of_light<&FrameLight::mean_nits>},
    {"il", Group::plain, of_reading<&Reading::il>},
    {"til", Group::plain, of_reading<&Reading::til>},
    {"ilr", Group::plain, of_reading<&Reading::ilr>},
    {"max-rgb", Group::plain, of_light<&FrameLight::max_rgb_nits>},
    {"mean-max-rgb", Group::plain, of_light<&FrameLight::mean_max_rgb_nits>},
    {"max-rgb-p9999", Group::distribution, of_light<&FrameLight::max_rgb_p9999_nits>},
    {"picture-change", Group::shots, of_light<&FrameLight::picture_change>},
    {"dark-left", Group::plain, of_dark_edges<&Margins::left>},
    {"dark-right", Group::plain, of_dark_edges<&Margins::right>},
    {"dark-top", Group::plain, of_dark_edges<&Margins::top>},
    {"dark-bottom", Group::plain, of_dark_edges<&Margins::bottom>},
    {"mean-log2", Group::scaled},
    {"mean-pq", Group::scaled},
    {"mean-power", Group::scaled},
    {"mean-lightness", Group::scaled},
    {"weighted-mean", Group::spatial},
    {"centre-mean", Group::spatial},
    {"range-25-75", Group::distribution},
    {"range-10-90", Group::distribution},
    {"mean-25-75", Group::distribution},
    {"mean-10-90", Group::distribution},
    {kFlashArea, Group::flashes},
    {kRedFlashArea, Group::flashes},
    {"out-of-range-area", Group::signal},
    {"outside-p3-area", Group::signal},
    {"used-bits", Group::signal},
});
constexpr Figure kPercentileFigure{"", Group::distribution};
constexpr Figure kSceneFigure{"", Group::st2094_40};

std::optional<double> percent_in(std::string_view name) {
  if (!name.starts_with('p')) return std::nullopt;
  const std::optional<double> percent = parse_number(name.substr(1));
  return percent >= 0.0 && percent <= 100.0 ? percent : std::nullopt;
}

const Figure* find_figure(std::string_view name) {
  const auto* figure = std::ranges::find(kFigures, name, &Figure::name);
  if (figure != kFigures.end()) return figure;
  if (std::ranges::count(kSceneStatistics, name, &SceneStatistic::field) > 0) return &kSceneFigure;
  return percent_in(name) ? &kPercentileFigure : nullptr;
}

bool is_in_group(std::string_view name, Group group) {
  const Figure* figure = find_figure(name);
  return figure != nullptr && figure->group == group;
}

void switch_on(const std::string& name, Group group, MeterConfig& config) {
  MetricOptions& metrics = config.metrics;
  config.picture_change |= group == Group::shots;
  metrics.scaled |= group == Group::scaled;
  metrics.spatial |= group == Group::spatial;
  metrics.distribution |= group == Group::distribution;
  metrics.st2094_40 |= group == Group::st2094_40;
  metrics.flashes |= group == Group::flashes;
  metrics.signal |= group == Group::signal;
  const std::optional<double> percent = percent_in(name);
  if (percent && std::ranges::count(metrics.percentiles, *percent) == 0)
    metrics.percentiles.push_back(*percent);
}

}  // namespace

std::string figure_named(std::string_view name) {
  if (const std::optional<double> percent = percent_in(name)) return fmt::format("p{}", *percent);
  return find_figure(name) != nullptr ? std::string(name) : "";
}

std::string figure_names_text() {
  std::string text;
  for (const Figure& figure : kFigures) text += fmt::format("{}, ", figure.name);
  return text + "any percentile such as p96, and those of metrics=st2094-40";
}

std::vector<std::string_view> figure_names() {
  std::vector<std::string_view> names;
  names.reserve(kFigures.size() + kSceneStatistics.size());
  for (const Figure& figure : kFigures) names.push_back(figure.name);
  for (const SceneStatistic& statistic : kSceneStatistics) names.push_back(statistic.field);
  return names;
}

bool is_metric(std::string_view name) {
  const Figure* figure = find_figure(name);
  return figure != nullptr && figure->get == nullptr;
}

bool is_flash_area(std::string_view name) { return is_in_group(name, Group::flashes); }

bool is_in_every_frame(std::string_view name) { return !name.starts_with("dark-"); }

bool has_declared_value(std::string_view name) {
  return name == "max-rgb" || name == "max-rgb-p9999" || name == "mean-max-rgb";
}

std::optional<double> figure_value(const Reading& reading, std::string_view name) {
  for (const auto& [metric, value] : reading.light.metrics) {
    if (metric == name) return value;
  }
  const Figure* figure = find_figure(name);
  return figure != nullptr && figure->get != nullptr ? figure->get(reading) : std::nullopt;
}

std::optional<double> upper_bound_of(const Limit& limit, const DeclaredLight& declared) {
  if (!limit.high_is_declared) return limit.high;
  return limit.field == "mean-max-rgb" ? declared.max_fall_nits : declared.max_cll_nits;
}

void check_limits_can_be_measured(const Limits& limits, Method method, int row_step) {
  for (const Limit& limit : limits) {
    const std::string& name = limit.field;
    const bool is_scene = find_figure(name) == &kSceneFigure;
    const bool is_area = is_in_group(name, Group::flashes) || is_in_group(name, Group::signal);
    if (row_step > 1 && is_area) {
      throw std::invalid_argument(fmt::format(
          "the limit on {} needs every pixel, and row-step={} leaves some out", name, row_step));
    }
    if (method == Method::luma && (is_scene || is_area || has_declared_value(name))) {
      throw std::invalid_argument(
          fmt::format("the limit on {} needs R, G and B, which method=luma leaves out", name));
    }
    if (row_step > 1 && (is_scene || name.starts_with("max-rgb") || name == "p100")) {
      throw std::invalid_argument(fmt::format(
          "the limit on {} needs every pixel, and row-step={} could miss a peak", name, row_step));
    }
  }
}

void switch_on_for_limits(const Limits& limits, MeterConfig& config) {
  for (const Limit& limit : limits) {
    if (const Figure* figure = find_figure(limit.field))
      switch_on(limit.field, figure->group, config);
  }
}

}  // namespace hdrb
