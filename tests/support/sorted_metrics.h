// The metrics of White Paper 341 the plain way: in float64, pixel by pixel, and by sorting.
#pragma once

#include <map>
#include <numbers>
#include <numeric>
#include <string>

#include "colour/transfer.h"
#include "measure/reference.h"
#include "support/agreement.h"

namespace hdrb::test {

using Metrics = std::map<std::string, double>;

inline Metrics sorted_metrics(const Picture& picture, const Signal& signal, double white_nits) {
  const int width = picture.region.width;
  const int height = picture.region.height;
  const std::vector<reference::PixelLight> pixels =
      reference::pixel_light(picture, signal, Method::full);
  const auto count = static_cast<int64_t>(pixels.size());
  const double share = 1.0 / static_cast<double>(count);
  Metrics metrics;
  std::vector<double> luminances;
  std::vector<double> max_rgbs;
  std::array<double, 2> weighted{};
  std::array<double, 2> centre{};
  for (int i = 0; i < count; ++i) {
    const double nits = pixels[i].luminance_nits;
    luminances.push_back(nits);
    max_rgbs.push_back(pixels[i].max_rgb_nits);
    const double relative = nits / white_nits;
    metrics["mean-log2"] += share * floored_stops(nits);
    metrics["mean-pq"] += share * pq_inverse_eotf(nits);
    metrics["mean-power"] += share * std::pow(nits, 0.83);
    metrics["mean-lightness"] +=
        share * (relative > 0.008856452 ? 116 * std::cbrt(relative) - 16 : 903.2963 * relative);

    const int x = i % width;
    const int y = i / width;
    const double offset =
        std::hypot((x + 0.5 - width / 2.0) * picture.pixel_aspect, y + 0.5 - height / 2.0);
    const double angle =
        std::max(std::atan(offset / (3.2 * height)), 0.75 * std::numbers::pi / 180);
    const double weight = std::cos(angle) / (angle * angle);
    weighted = {weighted[0] + weight * nits, weighted[1] + weight};
    if (std::min(x, width - 1 - x) >= width / 4 && std::min(y, height - 1 - y) >= height / 4) {
      centre = {centre[0] + nits, centre[1] + 1};
    }
  }
  metrics["weighted-mean"] = weighted[0] / weighted[1];
  metrics["centre-mean"] = centre[0] / centre[1];

  std::ranges::sort(luminances);
  std::ranges::sort(max_rgbs);
  const auto index = [&](int percent) { return (percent * count + 99) / 100 - 1; };
  for (const int percent : {10, 25, 50, 75, 90, 96, 100})
    metrics["p" + std::to_string(percent)] = luminances[index(percent)];
  for (const auto& [low, high] : {std::pair(25, 75), std::pair(10, 90)}) {
    const std::string span = std::to_string(low) + "-" + std::to_string(high);
    metrics["range-" + span] = luminances[index(high)] - luminances[index(low)];
    metrics["mean-" + span] =
        std::accumulate(&luminances[index(low)], &luminances[index(high)] + 1, 0.0) /
        static_cast<double>(index(high) - index(low) + 1);
  }
  metrics["max-rgb-p9999"] = max_rgbs[(9999 * count + 9999) / 10000 - 1];
  return metrics;
}

inline void expect_metrics(const Metrics& got, const Metrics& expected) {
  for (const auto& [name, value] : expected) {
    ASSERT_TRUE(got.contains(name)) << name;
    EXPECT_NEAR(got.at(name), value, name == "mean-log2" ? 0.005 : 0.005 * value) << name;
  }
}

// One frame's statistics for SMPTE ST 2094-40, over the `active` part of the picture's region.
inline Metrics sorted_scene_statistics(const Picture& picture, const Signal& signal,
                                       const Region& active) {
  const auto pixels = reference::pixel_light(picture, signal, Method::full);
  const int64_t count = int64_t{active.width} * active.height;
  const double share = 1.0 / static_cast<double>(count);
  Metrics metrics;
  std::vector<double> max_rgbs;
  for (int y = active.y; y < active.bottom(); ++y) {
    for (int x = active.x; x < active.right(); ++x) {
      const reference::PixelLight& pixel = pixels[y * picture.region.width + x];
      int c = 0;
      for (const char* name : {"st2094-max-r", "st2094-max-g", "st2094-max-b"})
        metrics[name] = std::max(metrics[name], pixel.rgb_nits[c++]);
      metrics["st2094-mean"] += share * pixel.max_rgb_nits;
      metrics["st2094-percent-to-100"] += pixel.max_rgb_nits <= 100 ? 100 * share : 0;
      max_rgbs.push_back(pixel.max_rgb_nits);
    }
  }
  std::ranges::sort(max_rgbs);
  for (const std::string percent : {"1", "25", "50", "75", "90", "95", "99.98", "99.99"}) {
    const int64_t hundredths = std::lround(100 * std::stod(percent));
    metrics["st2094-p" + percent] = max_rgbs[(hundredths * count + 9999) / 10000 - 1];
  }
  return metrics;
}

inline void expect_scene_statistics(const Metrics& got, const Metrics& expected) {
  EXPECT_EQ(got.size(), expected.size());
  for (const auto& [name, value] : expected) {
    ASSERT_TRUE(got.contains(name)) << name;
    EXPECT_NEAR(got.at(name), value, light_tolerance(value)) << name;
  }
}

}  // namespace hdrb::test
