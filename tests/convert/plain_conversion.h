// Report ITU-R BT.2408's display-light conversion in plain float64, from the meter's reference on.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "colour/primaries.h"
#include "colour/transfer.h"
#include "measure/reference.h"
#include "support/coded_picture.h"

namespace hdrb::test {

struct PlainConversion {
  Signal source{};
  Transfer target = Transfer::pq;
  double gain_stops = 0.0;
  bool clips = false;
  double pq_peak_nits = 1000.0;

  // Report ITU-R BT.2390, section 5.4.1, for a black of 0.
  [[nodiscard]] double rolled_off_nits(double nits) const {
    const ReferenceDisplay& display = source.display;
    const double own_peak_nits = source.transfer == Transfer::pq    ? pq_peak_nits
                                 : source.transfer == Transfer::hlg ? display.hlg_peak_nits
                                                                    : display.sdr_white_nits;
    const double peak = pq_inverse_eotf(
        std::clamp(own_peak_nits * std::exp2(gain_stops), display.hlg_peak_nits, 10000.0));
    const double max_lum = pq_inverse_eotf(display.hlg_peak_nits) / peak;
    const double ks = 1.5 * max_lum - 0.5;
    const double e = pq_inverse_eotf(nits) / peak;
    if (e <= ks) return nits;
    if (e >= 1.0) return display.hlg_peak_nits;
    const double t = (e - ks) / (1 - ks);
    return pq_eotf(peak *
                   ((2 * t * t * t - 3 * t * t + 1) * ks + (t * t * t - 2 * t * t + t) * (1 - ks) +
                    (-2 * t * t * t + 3 * t * t) * max_lum));
  }

  [[nodiscard]] Vector3 hlg_signal(Vector3 nits) const {
    const double peak_nits = source.display.hlg_peak_nits;
    const double top = std::ranges::max(nits);
    if (top == 0.0) return {};
    for (double& channel : nits)
      channel = clips ? std::min(channel, peak_nits) : channel * rolled_off_nits(top) / top;
    const double gamma = 1.2 + 0.42 * std::log10(peak_nits / 1000);
    const double luminance = dot(nits, {0.2627, 0.6780, 0.0593}) / peak_nits;
    for (double& channel : nits) {
      const double e =
          std::min(channel / peak_nits * std::pow(luminance, (1 - gamma) / gamma), 1.0);
      channel = e <= 1.0 / 12 ? std::sqrt(3 * e)
                              : 0.17883277 * std::log(12 * e - 0.28466892) + 0.55991073;
    }
    return nits;
  }

  // Unrounded 10-bit Y′, Cb and Cr, from light in BT.2020's primaries.
  [[nodiscard]] Vector3 codes_of(Vector3 rgb) const {
    for (double& channel : rgb) channel = std::max(channel, 0.0) * std::exp2(gain_stops);
    if (target == Transfer::hlg) {
      rgb = hlg_signal(rgb);
    } else {
      for (double& channel : rgb) channel = pq_inverse_eotf(std::min(channel, 10000.0));
    }
    const double y = dot(rgb, {0.2627, 0.6780, 0.0593});
    return {64 + 876 * y, 512 + 896 * (rgb[2] - y) / 1.8814, 512 + 896 * (rgb[0] - y) / 1.4746};
  }

  // Of each pixel, row by row.
  [[nodiscard]] std::vector<Vector3> light_of(const Picture& picture) const {
    const Matrix3 to_bt2020 = rgb_to_rgb(source.primaries, Primaries::bt2020);
    std::vector<Vector3> light;
    for (const auto& pixel : reference::pixel_light(picture, source, Method::full))
      light.push_back(multiply(to_bt2020, pixel.rgb_nits));
    return light;
  }

  // The largest difference from `output`, in 10-bit codes.
  [[nodiscard]] double error_codes(const Picture& picture, const CodedPicture& output) const {
    std::vector<Vector3> codes = light_of(picture);
    for (Vector3& pixel : codes) pixel = codes_of(pixel);
    double worst = 0.0;
    for (int c = 0; c < 3; ++c) {
      for (int row = 0; row < output.rows(c); ++row) {
        for (int column = 0; column < output.columns(c); ++column) {
          const double code = std::ldexp(output.at(c, column, row), 10 - output.bits[c]);
          worst = std::max(worst, std::abs(code - sample_of(codes, output, c, column, row)));
        }
      }
    }
    return worst;
  }

 private:
  // A triangle about the sample's site, reaching to the sites beside it. Edge pixels repeat.
  static double sample_of(const std::vector<Vector3>& codes, const CodedPicture& output, int c,
                          int column, int row) {
    const ChromaGrid grid = c == 0 ? ChromaGrid{} : output.grid;
    const int line_step = grid.interleaved_fields ? 2 : 1;
    const int reach_x = 1 << grid.shift_x;
    const int reach_y = (1 << grid.shift_y) * line_step;
    const double site_x = column * reach_x + grid.site_x_px;
    const double site_y = (row << grid.shift_y) + grid.site_y_px;
    double sum = 0.0;
    double weights = 0.0;
    for (int y = static_cast<int>(site_y) - reach_y + 1; y < site_y + reach_y; ++y) {
      if ((y - row) % line_step != 0) continue;
      int line = y;
      while (line < 0) line += line_step;
      while (line >= output.height_px) line -= line_step;
      for (int x = static_cast<int>(site_x) - reach_x + 1; x < site_x + reach_x; ++x) {
        const double weight = (reach_x - std::abs(x - site_x)) * (reach_y - std::abs(y - site_y));
        sum += weight * codes[line * output.width_px + std::clamp(x, 0, output.width_px - 1)][c];
        weights += weight;
      }
    }
    return sum / weights;
  }
};

}  // namespace hdrb::test
