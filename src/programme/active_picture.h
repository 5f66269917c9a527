// Finds letterbox and pillarbox bars over a shot or a whole programme.
#pragma once

#include <optional>
#include <vector>

#include "programme/events.h"

namespace hdrb {

class ActivePicture {
 public:
  void feed(const FrameLight& light, int width_px, int height_px);
  // For the picture size that most frames have; nothing before the first frame. Its MaxFALL is
  // capped at `max_cll_nits`, which faint light in the bars could otherwise make it exceed.
  [[nodiscard]] std::optional<ActiveArea> area(std::optional<double> max_cll_nits) const;
  // The last frame's mean of max(R, G, B), inside the bars that have been found so far.
  [[nodiscard]] std::optional<double> fall_without_bars_nits(const FrameLight& light, int width_px,
                                                             int height_px) const;

 private:
  // Bars are tracked for each picture size, since a splice may change the size.
  struct Size {
    int width_px;
    int height_px;
    uint64_t frames = 0;
    uint64_t lit_frames = 0;
    std::optional<Margins> always_dark{};
    std::optional<double> max_fall_nits{};
    std::optional<double> max_fall_without_subtitles_nits{};

    [[nodiscard]] ActiveArea area() const;
  };

  Size& size_of(int width_px, int height_px);

  std::vector<Size> sizes_;
  std::optional<double> forgotten_max_fall_nits_;
};

}  // namespace hdrb
