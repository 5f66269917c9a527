// The built-in programme: a night scene, a cut to day, and a fade to black.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "demo/landscape.h"

namespace hdrb {

class DemoProgramme {
 public:
  static constexpr int kRateHz = 25;
  static constexpr int kCutFrame = 4 * kRateHz;
  static constexpr int kFadeFrame = 9 * kRateHz;
  static constexpr int kBlackFrame = 11 * kRateHz;
  static constexpr int kFrameCount = 12 * kRateHz;

  // Both must be even.
  DemoProgramme(int width_px, int height_px);

  // Writes narrow-range 10-bit BT.2100 PQ, as unpadded 4:2:0 planes: Y′, Cb, Cr.
  void render(int frame, std::span<uint16_t> codes);

 private:
  void paint(TimeOfDay time);
  [[nodiscard]] float pq_signal(float nits) const;

  int width_px_;
  int height_px_;
  int scene_width_px_;  // wider than the picture, which pans across it
  std::optional<TimeOfDay> painted_;
  std::vector<std::array<float, 3>> scene_nits_;
  std::vector<float> pq_of_leading_bits_;
};

}  // namespace hdrb
